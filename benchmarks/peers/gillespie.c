// A plain direct method for SIR, with xoshiro256+ for its random numbers.
// Arguments: the runs, the end time, beta, gamma, and S, I and R. Its time is that of one transition; its answer, the mean of R.
#include <math.h>
#include <stdint.h>
#include "bench.h"

static double given[7], transitions, recovered;
static uint64_t s[4];

static inline double uniform(void) {
    uint64_t result = s[0] + s[3], t = s[1] << 17;
    s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= t;
    s[3] = (s[3] << 45) | (s[3] >> 19);
    return ((result >> 12) + 0.5) * 0x1p-52;
}

static void work(void *unused) {
    const double end = given[1], beta = given[2], gamma = given[3];
    s[0] = 0x9E3779B97F4A7C15, s[1] = 0xBF58476D1CE4E5B9, s[2] = 0x94D049BB133111EB, s[3] = 1;
    transitions = recovered = 0;
    for (int run = 0; run < given[0]; run++) {
        double S = given[4], I = given[5], R = given[6], t = 0;
        while (I > 0) {
            double infection = beta * S * I, total = infection + gamma * I;
            t -= log(uniform()) / total;
            if (t > end) break;
            if (uniform() * total < infection) S--, I++;
            else I--, R++;
            transitions++;
        }
        recovered += R / given[0];
    }
}

int main(int argc, char **argv) {
    argv++;
    read_numbers(&argv, given, 7);
    double seconds = least_seconds(work, NULL);
    report(seconds / transitions, &recovered, 1);
}
