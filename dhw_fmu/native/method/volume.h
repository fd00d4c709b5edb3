/* The twin of the law in core/volume.py, for an FMU whose persons or households are changed. */
#pragma once

/* The building's daily volume: a household of N persons uses person_l x N^exponent. */
double persons_volume_l(double persons, double households, double person_l, double exponent);
