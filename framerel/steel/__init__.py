"""Steel sections and grades, the codes' checks of a member, and its reliability. Units are kN, m and kPa within."""
