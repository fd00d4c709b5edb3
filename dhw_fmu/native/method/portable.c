#include "portable.h"

/* (-1)^k / k! and (-1)^k / (2k)!, each rounded once. */
static const double EXP[] = {0x1.0p+0,
                             -0x1.0p+0,
                             0x1.0p-1,
                             -0x1.5555555555555p-3,
                             0x1.5555555555555p-5,
                             -0x1.1111111111111p-7,
                             0x1.6c16c16c16c17p-10,
                             -0x1.a01a01a01a01ap-13,
                             0x1.a01a01a01a01ap-16};
static const double COS[] = {0x1.0p+0,
                             -0x1.0p-1,
                             0x1.5555555555555p-5,
                             -0x1.6c16c16c16c17p-10,
                             0x1.a01a01a01a01ap-16,
                             -0x1.27e4fb7789f5cp-22,
                             0x1.1eed8eff8d898p-29,
                             -0x1.93974a8c07c9dp-37,
                             0x1.ae7f3e733b81fp-45,
                             -0x1.6827863b97d97p-53,
                             0x1.e542ba4020225p-62,
                             -0x1.0ce396db7f853p-70,
                             0x1.f2cf01972f578p-80,
                             -0x1.88e85fc6a4e5ap-89};

static double power_series(double x, const double *coefficients, size_t count) {
    double value = x * coefficients[count - 1];
    for (size_t k = count - 2; k > 0; k--) value = (value + coefficients[k]) * x;
    return value + coefficients[0];
}

double portable_exp(double x) {
    double value = power_series(x / -256, EXP, sizeof EXP / sizeof *EXP);
    for (int squaring = 0; squaring < 8; squaring++) value *= value;
    return value;
}

static double portable_log(double x) {
    int halvings = 0;
    while (x > 1.5) x /= 2, halvings++;
    while (x < 0.75) x *= 2, halvings--;
    double ratio = (x - 1) / (x + 1), series = 0;
    for (int odd = 23; odd > 0; odd -= 2) series = series * ratio * ratio + 1 / (double)odd;
    return 2 * ratio * series + halvings * 0.6931471805599453;
}

double portable_power(double base, double exponent) {
    return portable_exp(exponent * portable_log(base));
}

double bell(double z) { return portable_exp(lesser(z * z, 200) / -2); }

double cos_turns(double turns) {
    double x = (turns - (double)rounded(turns)) * 6.283185307179586;
    return power_series(x * x, COS, sizeof COS / sizeof *COS);
}

int64_t common_divisor(int64_t one, int64_t other) {
    while (other) {
        int64_t rest = one % other;
        one = other;
        other = rest;
    }
    return one;
}

int64_t whole_root(int64_t square) {
    int64_t root = 0;
    for (int64_t bit = 1 << 30; bit; bit /= 2)
        if ((root + bit) * (root + bit) <= square) root += bit;
    return root;
}

void exact_add(ExactSum *sum, double value) {
    size_t kept = 0;
    for (size_t i = 0; i < sum->count; i++) {
        double part = sum->parts[i], high = value + part, of_part = high - value;
        double low = (value - (high - of_part)) + (part - of_part);
        sum->parts[kept] = low;
        kept += low != 0;
        value = high;
    }
    sum->parts[kept] = value;
    sum->count = kept + 1;
}

double exact_total(const ExactSum *sum) {
    double total = 0, lost = 0;
    size_t left = sum->count;
    while (left && lost == 0) {
        double part = sum->parts[--left], high = total + part;
        lost = part - (high - total);
        total = high;
    }
    /* If just half of the last place was lost, the parts below decide which way it rounds. */
    if (left && (lost < 0) == (sum->parts[left - 1] < 0) && (total + 2 * lost) - total == 2 * lost)
        return total + 2 * lost;
    return total;
}
