#include "volume.h"

#include "portable.h"

double persons_volume_l(double persons, double households, double person_l, double exponent) {
    if (exponent == 1 || persons <= households) return persons * person_l;
    return households * person_l * portable_power(persons / households, exponent);
}
