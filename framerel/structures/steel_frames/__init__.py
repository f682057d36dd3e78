"""The code check and the reliability of a whole steel frame or truss, with second-order collapse and buckling."""
