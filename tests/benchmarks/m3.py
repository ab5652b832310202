"""auto's accuracy on all of M3, and how often its intervals held the real value."""

import numpy as np

import esteach as es

if __name__ == "__main__":
    points, inside = {}, {0.8: [], 0.95: []}
    for series in es.load_m3():
        fit, actual = es.auto(series.history, period=series.period), series.future
        score = es.smape(actual, fit.forecast(len(actual)))
        points.setdefault(series.kind, []).extend([score] * len(actual))
        for coverage, hits in inside.items():
            limits = fit.interval(len(actual), coverage)
            hits.append(actual.between(limits["lower"], limits["upper"]).to_numpy())
    print(", ".join(f"{kind} {np.mean(scores):.2f}" for kind, scores in points.items()))
    overall = np.concatenate(list(points.values())).mean()
    print(f"sMAPE over every point: {overall:.3f} (must be 13.00 or less; the goal is under 12.88)")
    for coverage, hits in inside.items():
        first, every = np.mean([hit[0] for hit in hits]), np.concatenate(hits).mean()
        print(f"{coverage:.0%} intervals held {every:.1%} of points, {first:.1%} at step 1")
