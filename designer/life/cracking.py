"""Whether a crack can run along a design's surface layer, or along an interface."""

import math
from collections.abc import Iterator

import numpy as np

from designer.core.design import Cracking, Design, Interface, Release
from designer.mechanics.body import Body, depth_mesh
from designer.mechanics.elastic import Mesh, weights_of
from designer.mechanics.sampled_field import STANDOFF
from designer.mechanics.strength import delamination_rate
from designer.mechanics.stress import plane_strain_modulus
from materials.notice import Notice, serious
from materials.wording import rounded


def steady_state_cracking(design: Design) -> Cracking:
    if not design.layers:
        return Cracking()
    part = design.problem.part
    body = Body.of(design.stack, design.problem.substrate, part.thickness if part else math.inf)
    return Cracking(_channel(design, body), tuple(_interfaces(design, body)))


def cracking_notices(design: Design, cracking: Cracking) -> Iterator[Notice]:
    def against(release: Release) -> str:
        return f"G = {rounded(release.rate)} J/m² against a toughness of {rounded(release.toughness)} J/m²"

    if cracking.channel.exceeded:
        text = "A channel crack can run along {name} at peak load: {why}."
        name = design.stack.sequence[0]
        yield serious("channel-crack", text, subject="layer 1", name=name, why=against(cracking.channel))
    for number, interface in enumerate(cracking.interfaces, 1):
        if interface.release.exceeded:
            text = "{upper} can peel off {lower} at a depth of {depth:mm}: {why}."
            why = against(interface.release)
            yield serious("peeling", text, subject=f"layer {number}", why=why, **vars(interface))


def _interfaces(design: Design, body: Body) -> Iterator[Interface]:
    """Delamination at whichever end of the load cycle drives it harder: compression peels a layer too."""
    thickness, peak, least = np.array([(x.thickness, x.peak_stress, x.least_stress) for x in design.layers]).T
    stiffness = plane_strain_modulus(body.modulus, body.poisson)[:-1]
    rates = np.maximum(*(delamination_rate(thickness, stiffness, stress) for stress in (peak, least)))
    lowers = (*design.stack.sequence[1:], design.problem.substrate.name)
    for layer, lower, rate in zip(design.layers, lowers, rates.tolist(), strict=True):
        contact = design.problem.synergy.get(layer.material.name, lower)
        release = Release(None if math.isnan(rate) else rate, contact.toughness if contact else None)
        yield Interface(layer.material.name, lower, layer.bottom, release)


def _channel(design: Design, body: Body) -> Release:
    """A channel's front releases what the plane crack left behind it has, spread over the layer's thickness."""
    layer = design.layers[0]
    rate = None
    if not math.isnan(layer.peak_stress):
        rate = _energy_through_surface_layer(body) * max(layer.peak_stress, 0) ** 2 / layer.thickness
    toughness, stiffness = layer.material.toughness, float(plane_strain_modulus(body.modulus, body.poisson)[0])
    return Release(rate, None if toughness is None else toughness**2 / stiffness)


def _energy_through_surface_layer(body: Body) -> float:
    """Under unit pressure. Close to the interface it converges slowly, so the power law of K there gives the rest."""
    thickness = body.bottoms[0]
    standoff = np.append(STANDOFF * min(np.diff(body.edges)[:2]), body.bottoms[1:])
    weights = weights_of(Mesh(body, depth_mesh(body, thickness, thickness, standoff), thickness))
    near = np.count_nonzero(weights.layer == 0) - 3
    rate = weights.uniform[[near - 2, near]] ** 2 / plane_strain_modulus(body.modulus, body.poisson)[0]
    gap = thickness - weights.depth[[near - 2, near]]
    power = max(1 + math.log(rate[1] / rate[0]) / math.log(gap[1] / gap[0]), 0.02)
    return float(weights.energy[near - 1 : near + 1].mean() + rate[1] * gap[1] / power)
