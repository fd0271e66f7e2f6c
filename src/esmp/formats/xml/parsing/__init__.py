"""The steps by which `tree.py` gets from untrusted bytes to a tree of elements."""
