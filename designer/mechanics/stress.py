"""Stress in a layer whose strain a thick substrate imposes, and through the wall of a part.

A coated part has the size of the bare one, and carries its force or moment. Its wall is cut into slices, along the
last axis of each array. Any axes before that hold other stacks.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from designer.core.arrays import Floats, Mask, Numbers
from designer.core.loading import Load, Part
from designer.core.problem import Problem
from designer.core.unknowns import cautious_tension
from designer.mechanics.columns import Columns
from materials.material import Material
from materials.processes import Process


class Stress(NamedTuple):
    """In Pa. `applied` is the top of the load cycle; `peak` adds the residual stress, as far as yielding leaves it.

    `least` is the bottom of the cycle, with that residual stress.
    """

    range: Floats
    applied: Floats
    residual: Floats
    peak: Floats
    least: Floats


def layer_stress(layer: Columns, substrate: Material, load: Load) -> Stress:
    """Zhuravkov and Zamzhitskaya-Chigareva (18), with the thermal mismatch stress of a thin film."""
    stress_range, applied = (
        stress * layer.modulus / substrate.modulus for stress in (load.stress_range, load.max_stress)
    )
    residual = cooling_stress(layer, substrate, load)
    ceiling = np.where(np.isnan(layer.yield_strength), np.inf, np.maximum(layer.yield_strength, applied))
    floor = np.where(np.isnan(layer.yield_strength), -np.inf, -layer.yield_strength)
    peak = np.clip(applied + residual, floor, ceiling)
    return Stress(range=stress_range, applied=applied, residual=residual, peak=peak, least=peak - stress_range)


def biaxial_modulus(material: Columns) -> Floats:
    return material.modulus / (1 - material.poisson)


def cooling_stress(layer: Columns, substrate: Material, load: Load) -> Floats:
    """That of a thin film on a thick substrate; NaN where it needs an expansion that is not known."""
    if not load.cooling or substrate.expansion is None:
        return np.zeros_like(layer.modulus)
    biaxial, when_hot = biaxial_modulus(layer), _further_shrinkage(layer, load) - _further_shrinkage(substrate, load)
    return biaxial * (layer.expansion - substrate.expansion) * load.cooling + biaxial * when_hot


def _further_shrinkage(material: Columns | Material, load: Load) -> Floats:
    """The strain that `hot_expansion` adds over the cooling above `expansion_limit`; 0 unless both are known."""
    assert load.stress_free_temperature is not None and load.service_temperature is not None
    given = material.expansion, material.hot_expansion, material.expansion_limit
    cold, hot, limit = (np.asarray(value, dtype=float) for value in given)
    above_limit = np.maximum(load.stress_free_temperature, limit) - np.maximum(load.service_temperature, limit)
    return np.nan_to_num((hot - cold) * above_limit)


class Slices(NamedTuple):
    """The `depth` of the middle and the `width` of slices that fill the wall. One of no width is a point."""

    depth: Floats
    width: Floats


class WallStress(NamedTuple):
    """`cases` are the stresses whose sums `load_sums` weighs. The others are in Pa."""

    cases: list[Floats]
    residual: Floats
    least_applied: Floats
    greatest_applied: Floats
    range: Floats  # the greatest of any one load


def film_stresses(
    problem: Problem,
    materials: Sequence[Material],
    processes: Sequence[Process | None] | None = None,
    *,
    tension: bool = True,
) -> Floats:
    """The residual stress of each as a layer on a thick substrate, laid by its usual process unless those are given.

    It is as stated; or else from cooling, if the layer is laid hot; or else 0, or the part's cautious tension.
    Without `tension`, the cautious case only withholds compression.
    """
    part = problem.part
    assert part is not None
    processes = processes or [problem.usual_process(material) for material in materials]
    stated = np.array([part.stated_stress(material) for material in materials], dtype=float)
    cooled = np.nan_to_num(cooling_stress(Columns.of(materials), problem.substrate, problem.load))
    unstated = cooled * np.array([process is None or process.cools for process in processes])
    if part.unstated_stress_is_tensile:
        unstated = np.maximum(unstated, list(map(cautious_tension, materials, processes)) if tension else 0.0)
    return np.where(np.isnan(stated), unstated, stated)


def flows(yield_strength: Numbers, stress_range: Numbers) -> Mask:
    """Whether a layer yields in every cycle, in tension and in compression. No growth curve holds then."""
    return np.greater(stress_range, 2 * yield_strength)


def substrate_stress(part: Part, depth_under_coating: Floats) -> Floats:
    if not part.substrate_residual_stress:
        return np.zeros_like(depth_under_coating)
    depths, stresses = np.transpose(part.substrate_residual_stress)
    return np.interp(depth_under_coating, depths, stresses, right=0.0)


def wall_stress(
    part: Part, material: Columns, slices: Slices, given_residual: Floats, loads: Sequence[Load], *, hoop: bool = False
) -> WallStress:
    """Along the axis, or round the `hoop` of a tube. Yielding clips the given residual stress; the wall balances it."""
    depth, area = slices
    if part.diameter is None:
        units = _plate_stresses(material.modulus, slices)
    else:
        area = area * np.maximum(part.radius_at(depth), 0)  # of each ring, counted once
        units = _ring_stresses(part, material.modulus, slices, area, hoop)

    # The part is unloaded at times.
    least, greatest, widest = np.zeros((3, *units["tension"].shape), units["tension"].dtype)
    for kind, unit in units.items():
        nominal = [end for load in loads if load.kind == kind for end in (load.max_stress, load.min_stress)]
        for extreme in {min(nominal), max(nominal)} if nominal else ():
            least, greatest = np.minimum(least, extreme * unit), np.maximum(greatest, extreme * unit)
        if nominal:
            widest = np.maximum(widest, max(load.stress_range for load in loads if load.kind == kind) * unit)

    # fmin and fmax pass over the NaN of a material without a yield strength.
    ceiling, floor = np.maximum(material.yield_strength - greatest, 0), np.minimum(-material.yield_strength - least, 0)
    residual = np.fmax(np.fmin(given_residual, ceiling), floor)
    biaxial = biaxial_modulus(material)
    residual -= biaxial * (_integral(residual, area) / _integral(biaxial, area))
    pressure = [units["pressure"]] if has_pressure(loads) else []
    return WallStress([units["tension"], units["bending"], residual, *pressure], residual, least, greatest, widest)


def has_pressure(loads: Sequence[Load]) -> bool:
    return any(load.kind == "pressure" for load in loads)


def _integral(values: Floats, weights: Floats) -> Floats:
    return (values @ weights)[..., None]


def _plate_stresses(modulus: Floats, slices: Slices) -> dict[str, Floats]:
    """Under a unit load of each kind. A coat on one face moves the neutral axis."""
    depth, width = slices
    axial, thickness = _integral(modulus, width), width.sum()
    neutral_axis = _integral(modulus, width * depth) / axial
    flexural = _integral(modulus, width * (depth**2 + width**2 / 12)) - axial * neutral_axis**2
    return {
        "tension": modulus * (thickness / axial),
        "bending": modulus * (neutral_axis - depth) * (thickness**2 / (6 * flexural)),
    }


def _ring_stresses(part: Part, modulus: Floats, slices: Slices, area: Floats, hoop: bool) -> dict[str, Floats]:
    """Under a unit load of each kind. The coat goes all round, and the ends of a tube are closed."""

    def shared(weights: Floats) -> Floats:
        return modulus * (weights.sum() / _integral(modulus, weights))

    radius, outer = part.radius_at(slices.depth), part.radius
    on_the_ends = part.bore_radius**2 / (outer**2 - part.bore_radius**2)
    if hoop:
        lame = on_the_ends * (1 + outer**2 / radius**2)
        return {"tension": 0 * modulus, "bending": 0 * modulus, "pressure": lame * shared(lame * slices.width)}
    tension = shared(area)
    return {"tension": tension, "bending": radius / outer * shared(area * radius**2), "pressure": on_the_ends * tension}


def plane_strain_modulus(modulus: Floats, poisson: Floats) -> Floats:
    """E′, which links K and the energy release rate: G = K² / E′."""
    return modulus / (1 - poisson**2)
