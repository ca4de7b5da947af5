"""Calls of SciPy whose recordings are tested. Their arguments are made from two samples."""

import itertools

import numpy as np

SIDES = "two-sided", "less", "greater"
CALLS = {}


def one(x, y):
    return (x,)


def pairs(x, y):
    return x, y


def two(x, y):
    return x, 1.5 * y[2:]


def three(x, y):
    return x, y[: y.size // 2], 2 * y[y.size // 2 :]


def given(*args):
    return lambda x, y: (x, *args)


def whole(result):
    return result


def fields(*names):
    return lambda result: [getattr(result, name) for name in names]


STATISTIC, BOTH = fields("statistic"), fields("statistic", "pvalue")


def add(name, arguments=one, pick=whole, **choices):
    """List a call for each combination of the keywords' values."""
    for values in itertools.product(*choices.values()):
        options = dict(zip(choices, values, strict=True))
        CALLS.setdefault(name, []).append((arguments, options, pick))


BOOLS = True, False
add("skew", bias=BOOLS)
add("skew", axis=[None, -1], nan_policy=["omit"], keepdims=[True])
add("skew", given(0, False))
add("kurtosis", fisher=BOOLS, bias=BOOLS)
add("moment", order=[0, 1, 2, 5, [1, 2, 3]], center=[None, 0.5])
add("moment", moment=[3])
add("kstat", n=[1, 2, 3, 4])
add("kstatvar", n=[1, 2])
for _name in "variation", "sem", "gstd", "zscore", "gzscore":
    add(_name)
    add(_name, ddof=[2])
add("zmap", two, ddof=[0, 1])
add("describe", pick=lambda r: [r.nobs, *r.minmax, *r[2:]], ddof=[0, 1], bias=BOOLS)
for _name in "gmean", "hmean":
    add(_name)
add("gmean", lambda x, y: (x, 0, None, y))
add("hmean", lambda x, y: (x[:3],), weights=[[1, 2, 3]])
add("pmean", p=[0, 2, -1.5])
for _name in "tmean", "tvar", "tstd", "tsem":
    add(_name, limits=[None, (None, 3), (0.25, 3)])
    add(_name, limits=[(0.5, 2.5)], inclusive=[(False, True), (True, False)])
add("boxcox", lmbda=[0, 0.3, -1])

add("quantile", p=[0.3, [0, 0.5, 1]], method=["linear", "hazen", "closest_observation"])
add("quantile", p=[0.25], method=["harrell-davis", "averaged_inverted_cdf", "weibull"])
add("scoreatpercentile", per=[33, [10, 100]], interpolation_method=["fraction", "lower", "higher"])
add("iqr", scale=[1.0, "normal", 2])
add("iqr", rng=[(90, 15)], interpolation=["linear", "lower", "higher", "nearest", "midpoint"])
add("median_abs_deviation", scale=[1.0, "normal"])
add("median_abs_deviation", center=[np.mean])
add("trim_mean", proportiontocut=[0, 0.1, 0.3])
add("trimboth", given(0.2), np.sort)
add("lmoment", order=[None, 2, [3, 6]], standardize=BOOLS)
add("lmoment", sorted=[True], standardize=[False])

add("entropy", base=[None, 2])
add("entropy", pairs)
add("entropy", lambda x, y: (np.floor(x), np.floor(4 * y)))
add("differential_entropy", method=["auto", "vasicek", "van es", "ebrahimi", "correa"])
add("differential_entropy", window_length=[2], base=[2])
add("special.logsumexp", b=[None, 0.1])
add("special.logsumexp", lambda x, y: (-900 * x, None, y))
add("integrate.trapezoid", dx=[1.0, 0.2])
add("integrate.trapezoid", pairs)
add("spatial.distance.pdist", lambda x, y: (x[:9, None],), metric=["euclidean", "sqeuclidean"])

add("rankdata", method=["average", "min", "max", "dense", "ordinal"])
add("percentileofscore", lambda x, y: (x, y[0]), kind=["rank", "strict", "weak", "mean"])
add("percentileofscore", two)
add("percentileofscore", given([0.5, 1]))
add("tiecorrect")
add("mode", pick=fields("mode", "count"))

for _name in "jarque_bera", "normaltest", "shapiro":
    add(_name, pick=BOTH)
for _name in "skewtest", "kurtosistest":
    add(_name, pick=BOTH, alternative=SIDES)
add("kstest", given("expon"), STATISTIC, alternative=SIDES)
add("kstest", given("norm", (1, 2)), STATISTIC, mode=["asymp"])
add("kstest", two, STATISTIC)
add("ks_1samp", given(lambda t, rate: -np.expm1(-rate * t), (2,)), STATISTIC)
add("cramervonmises", given("norm"), STATISTIC, args=[(), (1, 2)])
add("anderson", pick=lambda r: [r.statistic, *r[1], *r[2]], dist=["norm", "expon"])
add("anderson", pick=STATISTIC, method=["interpolate"])
add("chisquare", pick=BOTH, ddof=[0, 1])
add("chisquare", lambda x, y: (x, y * x.sum() / y.sum()), BOTH)
add("chisquare", pairs, BOTH, sum_check=[False])
add("power_divergence", pick=BOTH, lambda_=[None, "log-likelihood", -1, "cressie-read", "neyman"])

add("ttest_1samp", given(1.2), fields("statistic", "pvalue", "df"), alternative=SIDES)
add("ttest_1samp", given(-3), BOTH)
add("ttest_rel", pairs, BOTH)
add("ttest_ind", two, fields("statistic", "pvalue", "df"), equal_var=BOOLS, trim=[0, 0.2])
add("ttest_ind", lambda x, y: (x, [1, 2, 4]), BOTH, alternative=["less"])
add("f_oneway", three, BOTH)
add("f_oneway", three, BOTH, equal_var=[False])
add("bartlett", three, BOTH)
add("alexandergovern", three, BOTH)
for _name in "levene", "fligner":
    add(_name, three, BOTH, center=["median", "mean"])
    add(_name, two, BOTH, center=["trimmed"], proportiontocut=[0.2])

add("wilcoxon", lambda x, y: (x - 1,), STATISTIC, method=["exact"], alternative=SIDES)
add(
    "wilcoxon",
    pairs,
    fields("statistic", "pvalue", "zstatistic"),
    zero_method=["wilcox", "pratt", "zsplit"],
    correction=BOOLS,
    method=["asymptotic"],
)
add("wilcoxon", pairs, BOTH, correction=[True], alternative=SIDES[1:], method=["asymptotic"])
add("mannwhitneyu", two, STATISTIC)
add("mannwhitneyu", two, BOTH, use_continuity=BOOLS, alternative=SIDES, method=["asymptotic"])
add("ranksums", two, BOTH, alternative=SIDES)
add("brunnermunzel", two, BOTH, alternative=SIDES[:2], distribution=["t", "normal"])
add("kruskal", three, BOTH)
add("friedmanchisquare", lambda x, y: (x, y, x[::-1]), BOTH)
add("ansari", two, STATISTIC)
add("mood", two, BOTH, alternative=SIDES[:2])

add("ks_2samp", two, STATISTIC, alternative=SIDES)
add("cramervonmises_2samp", two, STATISTIC, method=["asymptotic"])
add("anderson_ksamp", lambda x, y: (three(x, y),), STATISTIC, midrank=BOOLS)
add("anderson_ksamp", lambda x, y: ([x, y],), STATISTIC)
add("anderson_ksamp", lambda x, y: ([x, y],), STATISTIC, variant=["right", "continuous"])
for _name in "wasserstein_distance", "energy_distance":
    add(_name, two)
    add(_name, lambda x, y: (x, y[1:], y, np.arange(y.size - 1)))

for _name in "pearsonr", "spearmanr":
    add(_name, pairs, fields("statistic", "pvalue", "correlation"), alternative=SIDES[:2])
for _name in "pointbiserialr", "spearmanrho":
    add(_name, pairs, BOTH)
add("linregress", pairs, lambda r: [*r, r.slope, r.intercept_stderr], alternative=SIDES[::2])
add("linregress", lambda x, y: (np.arange(x.size), x), fields("slope", "intercept"))
add("probplot", pick=lambda r: r[1], dist=["norm", "expon"])
add("probplot", given((2,), "gamma", False), np.concatenate)
add("kendalltau", pairs, fields("statistic", "correlation"), variant=["b", "c"])
add("kendalltau", pairs, BOTH, method=["asymptotic"], alternative=SIDES[:2])
