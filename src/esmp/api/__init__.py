"""The public functions, and the decisions behind each command. They join the folders below.

Only the names in `esmp.__all__` are public. The other functions here serve the command line.
"""
