"""Second-order elastic–plastic analysis of a plane frame or truss."""
