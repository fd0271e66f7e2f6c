"""Turns the official ESMP schema package and our ESS schemas into `esmp_bindings`."""
