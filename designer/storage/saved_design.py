"""The designs of a saved file and its recommendation, read back."""

import math
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from designer.core.checks import Tolerance, Verification
from designer.core.design import Cracking, Design, Interface, Release
from designer.core.model_result import ModelResult
from designer.core.objectives import objectives_named
from designer.core.result import Entry, Gap, Lead, Proof, Recommendation, Result, Sensitivity, Swing
from designer.core.stack import Layer, Stack
from designer.evaluation.tolerance import life_tolerance
from designer.life import evaluate_stack, evaluate_stacks, life_model
from designer.storage.document import figures
from designer.storage.saved_notices import SavedNotice, restored_notices
from materials.catalogue import Catalogue
from materials.errors import InputError

_END_TOLERANCE = 1e-3  # these figures come from searches that stop at a precision


class _Part(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)


class _Layer(_Part):
    material: str
    thickness_mm: float


class SavedStack(_Part):
    model_config = ConfigDict(extra="allow")
    layers: list[_Layer]
    thickness_m: list[float] = []

    def stack(self, catalogue: Catalogue) -> Stack:
        """`thickness_mm` decides; `thickness_m` only restores the last binary digits where the two agree."""
        layers = []
        for index, saved in enumerate(self.layers):
            shown = saved.thickness_mm / 1e3
            exact = (x for x in self.thickness_m[index : index + 1] if math.isclose(x, shown, rel_tol=1e-12))
            layers.append(Layer(catalogue[saved.material], next(exact, shown)))
        return Stack(tuple(layers))

    def differing(self, design: Design) -> list[str]:
        """The keys whose saved figure is not that of `design`."""
        saved = self.model_extra or {}

        def among(values: dict[str, float | None], tolerance: float) -> list[str]:
            return [key for key, now in values.items() if key in saved and not _same(saved[key], now, tolerance)]

        model = life_model(design.problem)
        return among(figures(design), model.precision) + among(model.description.end_figures(design), _END_TOLERANCE)


class _Model(_Part):
    mean: float | None = None
    std: float | None = None
    log10_mean: float | None = None
    unit: str
    quantiles: dict[float, float | None] = {}
    details: dict[str, Any] = {}
    summary: str = ""
    warnings: tuple[str, ...] = ()
    notices: tuple[SavedNotice, ...] = ()

    def restored(self) -> ModelResult:
        values = {name: value for name, value in self if name != "notices"}
        if self.notices:
            values["warnings"] = restored_notices(self.warnings, self.notices)
        return ModelResult(**values)


class _Tolerance(_Part):
    plus_minus_mm: list[float]
    life_cycles_min: float | None
    life_cycles_max: float | None
    thickness_mm_at_min: list[float]
    thickness_mm_at_max: list[float]
    life_swing_cycles: tuple[float | None, ...]

    def restored(self, design: Design, *, stale: bool) -> Tolerance:
        widths, shortest, longest = (
            tuple(length / 1e3 for length in lengths)
            for lengths in (self.plus_minus_mm, self.thickness_mm_at_min, self.thickness_mm_at_max)
        )
        if stale or {len(widths), len(shortest), len(longest), len(self.life_swing_cycles)} != {len(design.layers)}:
            return life_tolerance(design, widths)
        return Tolerance(
            plus_minus=widths,
            life_min=_unbounded(self.life_cycles_min),
            life_max=_unbounded(self.life_cycles_max),
            shortest=shortest,
            longest=longest,
            swings=tuple(map(_unbounded, self.life_swing_cycles)),
        )


class _Release(_Part):
    release_rate_j_per_m2: float | None = None
    toughness_j_per_m2: float | None = None

    def release(self) -> Release:
        return Release(self.release_rate_j_per_m2, self.toughness_j_per_m2)


class _Interface(_Release):
    upper: str
    lower: str
    depth_mm: float


class _Profile(_Part):
    depth_mm: list[float] = []
    delta_k_design: list[float | None] = []
    delta_k_fe: list[float | None] = []
    peak_k_fe: list[float | None] = []


class SavedDesign(SavedStack):
    """The keys that evaluating the stack again cannot give back."""

    id: Annotated[str, Field(pattern=r"^\w[\w.-]*$")] = "S1"
    labels: tuple[str, ...] = ()
    caveats: tuple[str, ...] = ()
    objective: str | None = None
    solver: str = ""
    status: Literal["optimal", "feasible"] = "feasible"
    gap: float | None = None
    method: str = ""
    single_layer: SavedStack | None = None
    models: dict[str, _Model] = {}
    tolerance: _Tolerance | None = None
    life_cycles_fe: float | None = None
    arrested_fe: bool = False
    life_fe_relative_error: float | None = None
    life_design_over_fe: float | None = None
    layer_life_cycles_fe: tuple[float, ...] = ()
    profile: _Profile = _Profile()
    interfaces: list[_Interface] = []
    channel_cracking: _Release = _Release()
    warnings_fe: tuple[str, ...] = ()
    notices_fe: tuple[SavedNotice, ...] = ()

    def entry(self, design: Design, single_layer: Design | None) -> Entry:
        """Where the figures have changed, what was proven or computed of the saved design no longer holds."""
        stale = bool(self.differing(design))
        tolerance = self.tolerance.restored(design, stale=stale) if self.tolerance else None
        if stale:
            return Entry(self.id, design, tolerance=tolerance)
        proof = None
        if self.objective is not None:
            proof = Proof(objectives_named(self.objective)[0], self.solver, self.status, self.gap, self.method)
        try:
            models = {name: model.restored() for name, model in self.models.items()}
        except FloatingPointError as error:
            raise InputError(str(error), place="models") from None
        return Entry(
            self.id,
            design,
            labels=self.labels,
            proof=proof,
            single_layer=single_layer,
            models=models,
            verification=self._verification(design),
            tolerance=tolerance,
            caveats=self.caveats,
        )

    def _verification(self, design: Design) -> Verification | None:
        life, ratio, profile = self.life_cycles_fe, self.life_design_over_fe, self.profile
        if self.arrested_fe:
            life = math.inf
        if life is None:
            return None
        delta_k_design, delta_k_fe, peak_k_fe = (
            tuple(math.nan if k is None else k * 1e6 for k in values)
            for values in (profile.delta_k_design, profile.delta_k_fe, profile.peak_k_fe)
        )
        interfaces = tuple(Interface(x.upper, x.lower, x.depth_mm / 1e3, x.release()) for x in self.interfaces)
        return Verification(
            life=life,
            life_error=math.nan if self.life_fe_relative_error is None else self.life_fe_relative_error,
            design_life=life * ratio if ratio else design.life,  # the saved life is rounded; this keeps the ratio
            depth=tuple(depth / 1e3 for depth in profile.depth_mm),
            delta_k_design=delta_k_design,
            delta_k_fe=delta_k_fe,
            peak_k_fe=peak_k_fe,
            layer_lives=self.layer_life_cycles_fe,
            cracking=Cracking(self.channel_cracking.release(), interfaces),
            same_model=not life_model(design.problem).independent_check,
            notices=restored_notices(self.warnings_fe, self.notices_fe),
            same_crack=life_model(design.problem).checks_same_crack,
        )


def _same(saved: object, value: float | None, tolerance: float) -> bool:
    if value is None or not isinstance(saved, int | float):
        return saved == value
    return math.isclose(saved, value, rel_tol=tolerance)


def _unbounded(cycles: float | None) -> float:
    """JSON has `null` for the life of a crack that stops."""
    return math.inf if cycles is None else cycles


class _Swing(BaseModel):
    input: str
    material: str
    property: str
    basis: str
    range: str
    life_cycles_min: float | None
    life_cycles_max: float | None


class _Sensitivity(BaseModel):
    life_cycles_min: float | None
    life_cycles_max: float | None
    inputs: list[_Swing]
    lead_over_bare: Lead | None
    lead_over_simpler: Lead | None
    measure: tuple[str, ...]

    def restored(self) -> Sensitivity:
        swings = tuple(Swing(x.input, x.material, x.property, x.basis, x.range, *_lives(x)) for x in self.inputs)
        return Sensitivity(*_lives(self), swings, self.lead_over_bare, self.lead_over_simpler, self.measure)


def _lives(saved: _Swing | _Sensitivity) -> tuple[float, float]:
    return _unbounded(saved.life_cycles_min), _unbounded(saved.life_cycles_max)


class SavedRecommendation(BaseModel):
    objective: str
    design: SavedDesign
    simpler: SavedStack | None = None
    sensitivity: _Sensitivity | None = None
    cautious: bool = False
    method: str = ""
    gap: Gap | None = None
    best_by_layer_count: list[SavedStack] = []

    def restored(self, result: Result) -> Recommendation | None:
        """`None` if its figures are no longer those that were saved."""
        problem = result.problem
        design = evaluate_stack(problem, self.design.stack(problem.catalogue))
        if self.design.differing(design):
            return None
        return Recommendation(
            entry=next((x for x in result.entries if x.id == self.design.id), None) or self.design.entry(design, None),
            objective=objectives_named(self.objective)[0],
            bare=life_model(problem).bare(),
            simpler=evaluate_stack(problem, self.simpler.stack(problem.catalogue)) if self.simpler else None,
            sensitivity=self.sensitivity.restored() if self.sensitivity else None,
            cautious=self.cautious,
            by_layer_count=tuple(
                evaluate_stacks(problem, [x.stack(problem.catalogue) for x in self.best_by_layer_count])
            ),
            method=self.method,
            gap=self.gap,
        )
