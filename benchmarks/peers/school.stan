// The boarding school: SIR, with the boys in bed observed as negative binomial counts.
functions {
  vector sir(real t, vector x, real beta, real gamma) {
    real infection = beta * x[1] * x[2] / 763;
    return [-infection, infection - gamma * x[2], gamma * x[2]]';
  }
}
data {
  array[14] int in_bed;
}
transformed data {
  array[14] real days = linspaced_array(14, 1, 14);
}
parameters {
  real<lower=0> beta;
  real<lower=0> gamma;
  real<lower=0> overdispersion;
}
model {
  array[14] vector[3] x = ode_rk45(sir, [762, 1, 0]', 0, days, beta, gamma);
  beta ~ normal(2, 1);
  gamma ~ normal(0.4, 0.5);
  overdispersion ~ exponential(5);
  in_bed ~ neg_binomial_2(x[:, 2], 1 / overdispersion);
}
