"""Decides what each reply says: acknowledgements from verdicts, and anomaly reports and confirmations from settlements.

The replies are documents of the model. Writing them as XML is left to `esmp.formats`.
"""
