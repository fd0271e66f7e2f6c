"""Works out where each schedule stands, from the operator's replies."""
