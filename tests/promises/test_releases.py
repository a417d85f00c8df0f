"""The two promises: programs written against a release keep working, and the files that it saved open whole."""

import json
import math
import re
from dataclasses import replace

import pytest

import designer
from tests.promises.answers import HERE, among_the_inputs, command_answer, commands, options, printed, program_answer

RELEASES = sorted(HERE.glob("release-*"))
COMMANDS = [pytest.param(r, name, id=f"{r.name}-{name}") for r in RELEASES for name in commands(r)]
SAVED_FILES = [path for release in RELEASES for path in sorted(release.glob("inputs/saved/*/*.json"))]

PROSE = {"warnings", "warnings_fe", "summary", "description", "verdict", "reason", "method"}
"""Keys that hold sentences for people. They keep their type, and their wording may improve."""

EXACT = 1e-12
ITERATIVE = {"fit": 1e-5, "calibrate": 1e-5, "model-random-load": 1e-6, "evaluate-random-load": 1e-6}
"""Where an optimiser or a numerical inversion gives the answer, its last digits follow the version of SciPy."""

ON_A_PART = 1e-6
"""Release 2's own bound on how far the last digits of the part model follow the machine's linear algebra."""

CORRECTED = {("release-1", "fit"): {("fits", 1, "quantiles", "0.01", "lower"): 5251.0206}}
"""Wrong answers, with the right ones. Release 1 stopped an Erlang bound at a gap between whole shapes."""

ON_KIND_DEFAULTS = ("design-part", "design-part-amounts", "design-part-verify", "design-stops", "pareto-part")
"""Release 2 recommended as if no flaw lay buried and every estimate were right. `--nominal` still does."""

REVISED = {
    **dict.fromkeys(ON_KIND_DEFAULTS, r"\.recommendation\."),
    "program": r"\.on a part\.recommendation\.",
    "design-two-processes": "",  # it searched only a material's first process
    "evaluate-sprayed": r"\.(designs|notices)",  # it cooled an HVOF layer from the cladding's temperature
    "evaluate-inspection": r"\.designs\[0\]\.models",  # it took a crack that started late to grow slowly
    "evaluate-soft": r"\.designs",  # it gave cycles to a layer whose stress range is over twice its yield strength
}
"""Where in an answer of release 2 the values were wrong. Their keys remain, and tests below hold the right values."""

CHECKED = re.compile(r"_fe(?![a-z])|release_rate|finite-element\.(mean|log10_mean|score)")
"""Figures of the finite-element check. They hold to the error that release 1 stated for its own mesh."""


def allowed_error(place, stated):
    """K near an interface, and the energy of a channel, were stated to 1 %; the error estimate is the solver's own."""
    return (
        math.inf
        if "relative_error" in place
        else 0.01
        if re.search("profile|release_rate|layer_life", place)
        else stated
    )


def tolerance_of(release, name):
    return max(ITERATIVE.get(name, EXACT), EXACT if release.name == "release-1" else ON_A_PART)


def saved_answer(release, name):
    answer = json.loads((release / "answers" / f"{name}.json").read_text(encoding="utf-8"))
    for (*parents, key), right in CORRECTED.get((release.name, name), {}).items():
        holder = answer
        for parent in parents:
            holder = holder[parent]
        holder[key] = right
    return answer


def differences(old, new, tolerance, place="", stated=0.0035):
    """Where `new` lacks what `old` holds, or differs from it. Keys may have been added."""
    key = place.rpartition(".")[2]
    if key in PROSE:
        texts = new if isinstance(new, list) else [new]
        if type(old) is not type(new) or not all(isinstance(text, str) for text in texts):
            yield f"{place}: no longer text"
    elif key in ("notices", "notices_fe"):  # more may be added, and one may be found to be serious
        kept = {(notice["code"], notice["subject"]) for notice in new if notice["severity"] in ("serious", "minor")}
        yield from (f"{place}: lost {notice}" for notice in old if (notice["code"], notice["subject"]) not in kept)
    elif isinstance(old, dict) and isinstance(new, dict):
        yield from (f"{place}.{name}: missing" for name in old if name not in new)
        stated = old.get("life_fe_relative_error", stated)
        for name in old.keys() & new.keys():
            yield from differences(old[name], new[name], tolerance, f"{place}.{name}", stated)
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, tolerance, f"{place}[{index}]", stated)
    elif isinstance(old, float) and isinstance(new, float) and CHECKED.search(place):
        if not math.isclose(old, new, rel_tol=allowed_error(place, stated)):
            yield f"{place}: {old!r} became {new!r}"
    elif new != (pytest.approx(old, rel=tolerance, abs=0) if isinstance(old, float) else old):
        yield f"{place}: {old!r} became {new!r}"


def test_a_change_or_a_loss_is_seen_and_an_addition_is_not():
    old = {"life": 2.0, "layers": [{"material": "A"}], "warnings": ["One."]}
    assert not list(differences(old, old | {"more": 1, "warnings": ["Two.", "Three."]}, EXACT))
    for change in ({"life": 2.00000000001}, {"layers": []}, {"layers": [{}]}, {"warnings": [{"code": "x"}]}):
        assert len(list(differences(old, old | change, EXACT))) == 1
    notices = [{"code": code, "subject": "", "severity": "minor"} for code in "ab"]
    assert not list(differences({"notices": notices[:1]}, {"notices": notices}, EXACT))
    assert list(differences({"notices": notices}, {"notices": notices[:1]}, EXACT))


def broken(release, name, answer):
    revised = REVISED.get(name) if release.name == "release-2" or name == "evaluate-inspection" else None
    found = differences(saved_answer(release, name), answer, tolerance_of(release, name))
    return [x for x in found if revised is None or not re.match(revised, x) or x.endswith((": missing", "longer text"))]


@pytest.mark.parametrize(("release", "name"), COMMANDS)
def test_each_command_answers_as_it_did(release, name):
    assert not broken(release, name, command_answer(release, commands(release)[name]))


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_its_program_answers_as_it_did(release):
    assert not broken(release, "program", program_answer(release))


@pytest.mark.parametrize("name", ON_KIND_DEFAULTS)
def test_nominal_recommends_as_release_2_did(name):
    """But for what to measure, which could name a material of the simpler stack."""
    release = HERE / "release-2"
    answer = command_answer(release, [*commands(release)[name], "--nominal"])
    found = differences(saved_answer(release, name), answer, ON_A_PART)
    assert not [x for x in found if not x.startswith(".recommendation.sensitivity.measure")]


def test_the_revised_answers_are_right():
    def problem(spec, **stresses):
        read = designer.read_spec(HERE / "release-2" / "inputs" / spec)
        return replace(read, part=replace(read.part, residual_stress=stresses))

    def design(problem, stack):
        return designer.evaluate(problem, stack).designs[0]

    sprayed = "Carbide: 0.2 mm, Tough: 1 mm"
    assert design(problem("cooled.toml"), sprayed).life == design(problem("cooled.toml", Carbide=0.0), sprayed).life
    assert design(problem("plain.toml"), "Hard: 0.5 mm, Soft: 1 mm").layers[1].life == 0
    assert designer.design(problem("cooled.toml"), "life").designs[0].stack.sequence == ("Hard", "Either")


def test_only_an_answer_that_is_known_to_be_wrong_is_corrected():
    assert set(REVISED) <= {*commands(HERE / "release-2"), "program"}


@pytest.mark.parametrize("release", RELEASES[:2], ids=lambda release: release.name)
def test_a_found_crack_now_grows_at_the_design_s_rate(release):
    old = saved_answer(release, "evaluate-inspection")["designs"][0]["models"]["inspection"]
    new = command_answer(release, commands(release)["evaluate-inspection"])["designs"][0]["models"]["inspection"]
    assert new["mean"] == pytest.approx(old["mean"] * old["details"]["growth_over_design"], rel=ON_A_PART)


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_no_option_has_gone_or_become_required(release):
    def compare(old, new):
        if "options" not in old:
            for name in old:
                compare(old[name], new[name])
            return
        assert new["arguments"][: len(old["arguments"])] == old["arguments"]
        assert old["options"].items() <= new["options"].items()
        assert set(new["required"]) <= set(old["required"])

    compare(saved_answer(release, "options"), options())


@pytest.mark.parametrize("path", SAVED_FILES, ids=lambda path: f"{path.parts[-5]}-{path.parent.name}-{path.stem}")
def test_saved_files_open_whole(path, tmp_path):
    old, result = json.loads(path.read_text(encoding="utf-8")), designer.read_saved(path)
    if old["kind"] == "result":
        again = designer.save(result, tmp_path).paths[0]
    else:
        designer.export(result, again := tmp_path / "again.json")
    new = json.loads(again.read_text(encoding="utf-8"))
    assert not list(differences(old, new, tolerance_of(path.parents[3], path.stem)))
    assert new["warnings"] == old["warnings"]


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
@pytest.mark.parametrize("extension", ["json", "csv", "xlsx", "html", "svg", "png", "inp"])
def test_a_saved_design_is_still_exported(release, extension, tmp_path):
    path = tmp_path / f"design.{extension}"
    with among_the_inputs(release):
        printed(["export", "saved/front/result.json", "--id", "P1", "--to", str(path), "--tolerance", "5 %"])
    assert path.stat().st_size > 500
