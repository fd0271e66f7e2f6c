"""Bytes to and from the model: XML in any binding, the ESS and CIM dialects, and spreadsheets."""
