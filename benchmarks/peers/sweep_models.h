// The papers' control problems for sweep.c, derived by hand, with their parameters as constants for the compiler to fold.
// -DAVIAN, -DZIKA, -DCOVID, -DTUBERCULOSIS or -DEBOLA picks one. rhs returns the running cost; law is not yet clamped.
#pragma once

#if defined AVIAN
enum { N = 6, M = 2 };
static const double T = 50, START[N] = {1, 1, 1, 1, 1, 1}, LOWER[M] = {0, 0}, UPPER[M] = {1, 1};
static const double Nh = 4, Nb = 2, mu = 0.2, mub = 0.02, b1 = 0.026, b2 = 0.035, b3 = 0.045, eps = 0.2, theta = 0.06, sigma = 0.04,
                    A = 0.01;

static inline double rhs(const double *x, const double *u, double *f) {
    double birds = x[5] * (1 / Nb), s = b1 * x[0] * birds, v = b2 * x[1] * birds, b = b3 * x[4] * birds;
    f[0] = mu * (1 - eps) * Nh - mu * x[0] - s + theta * x[1] + sigma * x[3];
    f[1] = mu * eps * Nh - v - (mu + theta) * x[1];
    f[2] = s + v - (u[1] + mu) * x[2];
    f[3] = u[1] * x[2] - (mu + sigma) * x[3];
    f[4] = mub * Nb - mub * x[4] - b;
    f[5] = b - (mub + u[0]) * x[5];
    return x[5] + x[2] + A / 2 * (u[0] * u[0] + u[1] * u[1]);
}

static inline void costate(const double *x, const double *u, const double *l, double *g) {
    double s = b1 / Nb * (l[0] - l[2]), v = b2 / Nb * (l[1] - l[2]), b = b3 / Nb * (l[4] - l[5]);
    g[0] = mu * l[0] + s * x[5];
    g[1] = (mu + theta) * l[1] - theta * l[0] + v * x[5];
    g[2] = -1 + (u[1] + mu) * l[2] - u[1] * l[3];
    g[3] = (mu + sigma) * l[3] - sigma * l[0];
    g[4] = mub * l[4] + b * x[5];
    g[5] = -1 + s * x[0] + v * x[1] + b * x[4] + (mub + u[0]) * l[5];
}

static inline void law(const double *x, const double *l, double *u) {
    u[0] = l[5] * x[5] * (1 / A);
    u[1] = (l[2] - l[3]) * x[2] * (1 / A);
}

#elif defined ZIKA
enum { N = 7, M = 1 };
static const double T = 100, START[N] = {39830, 20, 50, 100, 1500, 200, 100}, LOWER[M] = {0}, UPPER[M] = {1};
static const double Lh = 5, Lm = 500, c = 0.5 * 0.33 / 40000, muh = 1.0 / (70 * 365), mum = 1.0 / 21, dh = 1 / 7.5, dm = 1 / 3.5,
                    gh = 1 / 8.5, ah = 0.3, W2 = 1000;

static inline double rhs(const double *x, const double *u, double *f) {
    double people = c * x[6] * x[0], mosquitoes = c * x[2] * x[4];
    f[0] = Lh - people - (muh + u[0]) * x[0];
    f[1] = people - (dh + muh + gh) * x[1];
    f[2] = dh * x[1] - (muh + ah) * x[2];
    f[3] = gh * x[1] - muh * x[3] + u[0] * x[0];
    f[4] = Lm - mosquitoes - mum * x[4];
    f[5] = mosquitoes - (dm + mum) * x[5];
    f[6] = dm * x[5] - mum * x[6];
    return x[2] * x[2] + W2 * u[0] * u[0];
}

static inline void costate(const double *x, const double *u, const double *l, double *g) {
    double people = c * (l[0] - l[1]), mosquitoes = c * (l[4] - l[5]);
    g[0] = people * x[6] + (muh + u[0]) * l[0] - u[0] * l[3];
    g[1] = (dh + muh + gh) * l[1] - dh * l[2] - gh * l[3];
    g[2] = -2 * x[2] + (muh + ah) * l[2] + mosquitoes * x[4];
    g[3] = muh * l[3];
    g[4] = mosquitoes * x[2] + mum * l[4];
    g[5] = (dm + mum) * l[5] - dm * l[6];
    g[6] = people * x[0] + mum * l[6];
}

static inline void law(const double *x, const double *l, double *u) {
    u[0] = (l[0] - l[3]) * x[0] * (0.5 / W2);
}

#elif defined COVID
enum { N = 4, M = 2 };
static const double T = 100, START[N] = {1283, 78, 172, 124}, LOWER[M] = {0, 0}, UPPER[M] = {0.7, 1};
static const double Lambda = 0.1374, alpha = 0.0012, theta = 0.75, beta = 0.0239, recovery = 0.0248, mu = 0.0128, mu3 = 0.0009,
                    A2 = 100, A3 = 200;

static inline double rhs(const double *x, const double *u, double *f) {
    double moved = x[0] * (alpha * theta * x[1] + alpha * (1 - theta) * x[2] + u[0]), cured = (recovery + u[1]) * x[2];
    f[0] = Lambda - moved - mu * x[0];
    f[1] = moved - (mu + beta) * x[1];
    f[2] = beta * x[1] - mu3 * x[2] - cured;
    f[3] = cured - mu * x[3];
    return x[2] + A2 * u[0] * u[0] + A3 * u[1] * u[1];
}

static inline void costate(const double *x, const double *u, const double *l, double *g) {
    double d = l[0] - l[1];
    g[0] = d * (alpha * theta * x[1] + alpha * (1 - theta) * x[2] + u[0]) + mu * l[0];
    g[1] = alpha * theta * x[0] * d + (mu + beta) * l[1] - beta * l[2];
    g[2] = -1 + alpha * (1 - theta) * x[0] * d + mu3 * l[2] + (recovery + u[1]) * (l[2] - l[3]);
    g[3] = mu * l[3];
}

static inline void law(const double *x, const double *l, double *u) {
    u[0] = (l[0] - l[1]) * x[0] * (0.5 / A2);
    u[1] = (l[2] - l[3]) * x[2] * (0.5 / A3);
}

#elif defined TUBERCULOSIS
enum { N = 6, M = 2 };
static const double T = 5, START[N] = {19000, 250, 9000, 1000, 500, 250}, LOWER[M] = {0.05, 0.05},
                    UPPER[M] = {0.95, 0.95};
static const double mu = 0.0143, c1 = 13.0 / 30000, c2 = 0.029 / 30000;

static inline double rhs(const double *x, const double *u, double *f) {
    double a = c1 * x[3], b = c2 * x[5], lost = (1 - u[1]) * x[3], found = 2 * u[0] * x[2];
    f[0] = mu * 30000 - (a + b + mu) * x[0];
    f[1] = found + x[3] - 0.5 * lost - (a + b + mu) * x[1];
    f[2] = a * (x[0] + x[1]) + 0.4 * lost - found - (mu + 0.5 + b) * x[2];
    f[3] = 0.5 * x[2] - (mu + 1) * x[3];
    f[4] = 0.1 * lost + b * (x[0] + x[1] + x[2]) - (mu + 1) * x[4];
    f[5] = x[4] - mu * x[5];
    return x[4] + x[5] + 25 * u[0] * u[0] + 250 * u[1] * u[1];
}

static inline void costate(const double *x, const double *u, const double *l, double *g) {
    double a = c1 * x[3], b = c2 * x[5];
    g[0] = a * (l[0] - l[2]) + b * (l[0] - l[4]) + mu * l[0];
    g[1] = a * (l[1] - l[2]) + b * (l[1] - l[4]) + mu * l[1];
    g[2] = 2 * u[0] * (l[2] - l[1]) + b * (l[2] - l[4]) + (mu + 0.5) * l[2] - 0.5 * l[3];
    g[3] = c1 * (x[0] * (l[0] - l[2]) + x[1] * (l[1] - l[2])) - l[1] + (1 - u[1]) * (0.5 * l[1] - 0.4 * l[2] - 0.1 * l[4]) + (mu + 1) * l[3];
    g[4] = -1 + (mu + 1) * l[4] - l[5];
    g[5] = -1 + c2 * (x[0] * (l[0] - l[4]) + x[1] * (l[1] - l[4]) + x[2] * (l[2] - l[4])) + mu * l[5];
}

static inline void law(const double *x, const double *l, double *u) {
    u[0] = 2 * x[2] * (l[2] - l[1]) * (1.0 / 50);
    u[1] = x[3] * (0.4 * l[2] + 0.1 * l[4] - 0.5 * l[1]) * (1.0 / 500);
}

#elif defined EBOLA
enum { N = 6, M = 1 };
static const double T = 40, START[N] = {980, 508, 137, 49, 12, 122}, LOWER[M] = {0}, UPPER[M] = {1};
static const double Pi = 2800, d = 0.00054, kb = 9.15 * 0.054, etaT = 0.86, etaD = 3.89, p = 0.6675, v = 0.362, m = 0.797, w = 0.5,
                    burial = 0.762, A = 350;

static inline double rhs(const double *x, const double *u, double *f) {
    double infection = kb * x[0] * (x[2] + etaT * x[3] + etaD * x[5]);
    f[0] = Pi - infection - d * x[0];
    f[1] = infection - (p + d) * x[1];
    f[2] = p * x[1] - (v + m + w + d + u[0]) * x[2];
    f[3] = w * x[2] - (v + m + d) * x[3];
    f[4] = v * (x[2] + x[3]) - d * x[4] + u[0] * x[2];
    f[5] = m * (x[2] + x[3]) - burial * x[5];
    return x[2] + A / 2 * u[0] * u[0];
}

static inline void costate(const double *x, const double *u, const double *l, double *g) {
    double contact = kb * (l[0] - l[1]), spread = contact * x[0];
    g[0] = contact * (x[2] + etaT * x[3] + etaD * x[5]) + d * l[0];
    g[1] = (p + d) * l[1] - p * l[2];
    g[2] = -1 + spread + (v + m + w + d + u[0]) * l[2] - w * l[3] - (v + u[0]) * l[4] - m * l[5];
    g[3] = etaT * spread + (v + m + d) * l[3] - v * l[4] - m * l[5];
    g[4] = d * l[4];
    g[5] = etaD * spread + burial * l[5];
}

static inline void law(const double *x, const double *l, double *u) {
    u[0] = (l[2] - l[4]) * x[2] * (1 / A);
}
#endif
