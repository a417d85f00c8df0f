"""Fits and calibrations as terminal tables."""

from rich.console import Group

from designer.fitting.calibrating import Calibrated
from designer.fitting.calibration import Calibration
from designer.fitting.curve_calibration import CurveCalibration
from designer.fitting.equivalent_flaw import FlawFit
from designer.fitting.fits import Fits, Quantile
from designer.fitting.rate_calibration import RateCalibration
from designer.output.terminal.printing import plain, table
from materials.wording import change, rounded


def _bounded(quantile: Quantile) -> str:
    estimate, lower, upper = quantile
    width = (upper - lower) / upper if lower and upper else 1.0
    digits = 3 if width > 0.03 else 4 if width > 0.003 else 6
    low, high = rounded(lower or 0, digits), "∞" if upper is None else rounded(upper, digits)
    return f"{rounded(estimate, digits)} ({low} to {high})"


def fits_view(fits: Fits) -> Group:
    sample, best = fits.sample, fits.fits[0]
    ranking = [
        (
            fit.distribution,
            ", ".join(f"{k} {v if isinstance(v, int) else rounded(v, 5)}" for k, v in fit.parameters.items()),
            f"{fit.point.log_likelihood:.3f}",
            f"{fit.aic:.2f}",
            "best" if fit is best else f"+{abs(fit.aic - best.aic):.2f}",
        )
        for fit in fits.fits
    ]
    shown = (0.01, 0.1)
    lows = [(fit.distribution, *(_bounded(fit.quantiles[p]) for p in shown)) for fit in fits.fits]
    return Group(
        plain(f"{sample.label}: {sample.failures:,} failed, {sample.run_outs:,} ran out\n", "bold"),
        table(("Distribution", "Parameters", "Log-likelihood", "AIC", "ΔAIC"), ranking, left=(0, 1)),
        plain(""),
        table(("Distribution", *(f"{100 * p:g} % fail by" for p in shown)), lows, left=(0, 1, 2)),
        plain(f"\nIn brackets: two-sided {100 * fits.confidence:g} % confidence bounds, if that distribution holds."),
    )


def _interval(bounds: tuple[float, float] | None, scale: float = 1.0) -> str:
    return " to ".join(rounded(bound * scale) for bound in bounds) if bounds else ""


def calibration_view(calibration: Calibration) -> Group:
    step = calibration.crack_step
    constants = [
        ("paris_c", f"{rounded(calibration.paris_c, 4)} m/cycle at ΔK in MPa√m", ""),
        ("paris_m", rounded(calibration.paris_m, 4), _interval(calibration.paris_m_bounds)),
        ("crack_step", f"{rounded(step * 1e3)} mm" if step else "–", _interval(calibration.crack_step_bounds, 1e3)),
        (
            "measured at",
            f"ΔK = {_interval(calibration.delta_k_range, 1e-6)} MPa√m, R = {calibration.stress_ratio:g}",
            "",
        ),
    ]
    rows = [
        (
            f"{rounded(c.from_mm)} to {rounded(c.to_mm)}",
            *(rounded(c.measured_mean), change(c.chain_mean, c.measured_mean)),
            *(rounded(c.measured_std), change(c.chain_std, c.measured_std)),
        )
        for c in calibration.comparisons
    ]
    count = f"{calibration.specimens} {calibration.geometry.shape} specimen{'s' * (calibration.specimens > 1)}"
    comparison = (
        plain("\nThe calibrated chain against these same records:\n"),
        table(("Crack, mm", "Mean cycles", "Chain", "Std deviation", "Chain"), rows),
    )
    return Group(
        plain(f"{count}, {calibration.increments:,} increments of growth\n", "bold"),
        table(("Constant", "Value", "95 % bounds"), constants, left=(0, 1, 2)),
        *(comparison if rows else ()),
    )


def rates_view(found: RateCalibration) -> Group:
    law, (least, most) = found.law, found.window
    at_ratio = "" if found.paris_r is None else f", at R = {found.paris_r:g}"
    constants = [
        ("paris_c", f"{rounded(law.paris_c, 4)} m/cycle at ΔK in MPa√m{at_ratio}", ""),
        ("paris_m", rounded(law.paris_m, 4), rounded(law.paris_m_error, 2)),
        ("walker_gamma", *_gamma_cells(found)),
        ("crack_step", "none: rates give no crack step", ""),
        ("holds for", f"ΔK = {_interval(found.delta_k_range, 1e-6)} MPa√m{at_ratio}", ""),
    ]
    rows = [
        (
            "–" if check.stress_ratio is None else f"{check.stress_ratio:g}",
            f"{check.points:,}",
            f"{check.law_over_measured:.2f}",
            f"×{check.scatter:.2f}",
        )
        for check in found.checks
    ]
    count = f"{found.used.rate.size:,} of {found.points_read:,} points"
    return Group(
        plain(f"{count}, with rates between {least:g} and {most:g} m/cycle (--min-rate, --max-rate)\n", "bold"),
        table(("Constant", "Value", "Standard error"), constants, left=(0, 1, 2)),
        plain("\nThe errors take the points to be independent; those of one specimen are not."),
        plain("\nThe law against these same points:\n"),
        table(("R", "Points", "Law / measured", "Scatter"), rows),
    )


def _gamma_cells(found: RateCalibration) -> tuple[str, str]:
    if found.walker is None:
        return "none: it needs two stress ratios of 0 or more", ""
    if found.walker_gamma is None:
        return f"none: the fit gives {found.walker.gamma:.3f}, outside 0 to 1", rounded(found.walker.gamma_error, 2)
    return f"{found.walker_gamma:.3f}", rounded(found.walker.gamma_error, 2)


def calibrated_view(calibrated: Calibrated) -> Group:
    found = calibrated.found
    if isinstance(found, CurveCalibration):
        return curve_view(found)
    return rates_view(found) if isinstance(found, RateCalibration) else calibration_view(found)


def curve_view(found: CurveCalibration) -> Group:
    rows = [
        (
            *(f"{curve.stress_ratio:g}", f"{check.points:,}", _interval(curve.measured_range, 1e-6)),
            *(f"{curve.rates[0]:.1e} to {curve.rates[-1]:.1e}", f"×{check.scatter:.2f}"),
            f"{rounded(curve.slope_below)}, {rounded(curve.slope_above)}",
        )
        for curve, check in zip(found.table.curves, found.checks, strict=True)
    ]
    headers = "R", "Points", "ΔK, MPa√m", "Rate, m/cycle", "Scatter", "Slope below,\nand above"
    lines = ["Outside the data each curve runs on at those slopes, which err on the safe side."]
    if found.threshold:
        lines.append(f"The threshold is {rounded(found.threshold / 1e6)} MPa√m at R = {found.table.stress_ratio:g}.")
    else:
        lines.append("The points show no threshold, so the curve has none.")
    if found.walker_gamma is not None:
        lines.append(f"Beyond these stress ratios, Walker's law holds with γ = {found.walker_gamma:.3f}.")
    if found.crack_step:
        lines.append(f"The crack step, which sets the scatter of lives, is {rounded(found.crack_step * 1e3)} mm.")
    title = plain(f"A table of rates from {found.points_read:,} points\n", "bold")
    return Group(title, table(headers, rows), plain("\n" + "\n".join(lines)))


def flaw_view(found: FlawFit) -> Group:
    return Group(
        plain(f"{found.heading}\n", "bold"),
        table(("Equivalent initial flaw", ""), found.figures, left=(0, 1)),
        plain(f"\n{found.advice}\n"),
        plain(f"  {found.spec_line}", "bold"),
    )
