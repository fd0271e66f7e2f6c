"""ESS and CIM bindings to and from the model. The only place where versions differ."""
