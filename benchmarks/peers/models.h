// The papers' equations. Each struct lists the parameters in the order in which the sample declares them. Quotients of
// parameters come first in a product, so that the compiler moves the division out of the loop.
#pragma once

typedef struct { double Nh, Nb, mu, mub, beta1, beta2, beta3, eps, theta, sigma, gamma, A1, A2; } avian;

static inline void avian_rhs(const avian *p, const double *x, const double *u, double *dx) {
    double Sh = x[0], Vh = x[1], Ih = x[2], Rh = x[3], Sb = x[4], Ib = x[5];
    double fromS = p->beta1 / p->Nb * Sh * Ib, fromV = p->beta2 / p->Nb * Vh * Ib, birds = p->beta3 / p->Nb * Sb * Ib;
    dx[0] = p->mu * (1 - p->eps) * p->Nh - p->mu * Sh - fromS + p->theta * Vh + p->sigma * Rh;
    dx[1] = p->mu * p->eps * p->Nh - fromV - (p->mu + p->theta) * Vh;
    dx[2] = fromS + fromV - (u[1] + p->mu) * Ih;
    dx[3] = u[1] * Ih - (p->mu + p->sigma) * Rh;
    dx[4] = p->mub * p->Nb - p->mub * Sb - birds;
    dx[5] = birds - (p->mub + u[0]) * Ib;
}

typedef struct { double Nh, Lh, Lm, B, bmh, bhm, muh, mum, dh, dm, gh, ah, W1, W2; } zika;

static inline void zika_rhs(const zika *p, const double *x, const double *u, double *dx) {
    double Sh = x[0], Eh = x[1], Ih = x[2], Rh = x[3], Sm = x[4], Em = x[5], Im = x[6];
    double people = p->B * p->bmh / p->Nh * Im * Sh, mosquitoes = p->B * p->bhm / p->Nh * Ih * Sm;
    dx[0] = p->Lh - people - (p->muh + u[0]) * Sh;
    dx[1] = people - (p->dh + p->muh + p->gh) * Eh;
    dx[2] = p->dh * Eh - (p->muh + p->ah) * Ih;
    dx[3] = p->gh * Eh - p->muh * Rh + u[0] * Sh;
    dx[4] = p->Lm - mosquitoes - p->mum * Sm;
    dx[5] = mosquitoes - (p->dm + p->mum) * Em;
    dx[6] = p->dm * Em - p->mum * Im;
}

typedef struct { double Lambda, alpha, theta, beta, gamma, mu1, mu2, mu3, mu4, protection, A1, A2, A3; } covid;

static inline void covid_rhs(const covid *p, const double *x, const double *u, double *dx) {
    double S = x[0], E = x[1], I = x[2], R = x[3];
    double n = p->alpha * S * (p->theta * E + (1 - p->theta) * I);
    dx[0] = p->Lambda - n - (p->mu1 + u[0]) * S;
    dx[1] = n + (1 - p->protection) * u[0] * S - (p->mu2 + p->beta) * E;
    dx[2] = p->beta * E - (p->mu3 + p->gamma + u[1]) * I;
    dx[3] = (p->gamma + u[1]) * I + p->protection * u[0] * S - p->mu4 * R;
}

typedef struct { double A, beta, gamma, delta, mu, DE, DI; } wave;

static inline void wave_rhs(const wave *p, const double *x, const double *u, double *dx) {
    (void)u;
    double S = x[0], E = x[1], I = x[2], R = x[3], n = p->beta * S * I;
    dx[0] = p->A - n - p->mu * S;
    dx[1] = n - p->gamma * E;
    dx[2] = p->gamma * E - p->delta * I;
    dx[3] = p->delta * I - p->mu * R;
}

typedef struct { double Pi, d, b, k, etaT, etaD, p, v, m, w, f, A; } ebola;

static inline void ebola_rhs(const ebola *p, const double *x, const double *u, double *dx) {
    double S = x[0], E = x[1], I = x[2], IT = x[3], R = x[4], D = x[5];
    double n = p->k * p->b * S * (I + p->etaT * IT + p->etaD * D);
    dx[0] = p->Pi - n - p->d * S;
    dx[1] = n - (p->p + p->d) * E;
    dx[2] = p->p * E - (p->v + p->m + p->w + p->d + u[0]) * I;
    dx[3] = p->w * I - (p->v + p->m + p->d) * IT;
    dx[4] = p->v * (I + IT) - p->d * R + u[0] * I;
    dx[5] = p->m * (I + IT) - p->f * D;
}
