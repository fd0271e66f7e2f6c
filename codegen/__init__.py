"""Turns XML schemas into bindings. The wheel holds this package as `esmp_codegen`, so its imports are relative."""
