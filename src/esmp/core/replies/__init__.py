"""Builds acknowledgements, anomaly reports and confirmations from verdicts and settlements."""
