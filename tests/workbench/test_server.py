"""The workbench's guards, its files and its jobs, on a server of these tests' own."""

import json
import os
import re
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from designer.spec.form import ONLY_AS_TEXT, WORDS, edited
from designer.spec.schema import TABLES, Spec
from designer.spec.toml_text import parse_toml
from designer.workbench.folder import MOST_UPLOAD_BYTES
from tests.support import EXAMPLES, run_cli
from tests.workbench_support import served

SHAFT = (EXAMPLES / "shaft.toml").read_text(encoding="utf-8")
OUTSIDE = "name,poisson\nkept-outside,x\n"
PATHS = ["/", "/open", "/answer", "/save", "/upload", "/download", "/start", "/job", "/elsewhere"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    above = tmp_path_factory.mktemp("above")
    (folder := above / "served").mkdir()
    for name in ("outside.csv", "outside.toml"):
        (above / name).write_text(OUTSIDE, encoding="utf-8")
        (folder / name.replace("outside", "link")).symlink_to(above / name)
    (folder / "up").symlink_to(above)
    (folder / "dangling.csv").symlink_to(above / "not-there.csv")
    (folder / "shaft.toml").write_text(SHAFT, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def server(folder):
    with served(folder) as running:
        yield running
    assert sorted(path.name for path in folder.parent.iterdir()) == ["outside.csv", "outside.toml", "served"]
    assert {path.read_text(encoding="utf-8") for path in folder.parent.glob("outside.*")} == {OUTSIDE}


def ended(server, id):
    while (job := server.ask("/job", id=id))["state"] == "running":
        time.sleep(0.05)
    return job


@pytest.mark.skipif(not Path("/proc/net/tcp").exists(), reason="reads Linux's table of sockets")
def test_it_listens_on_the_loopback_address_alone(server):
    tables = [path.read_text() for path in map(Path, ("/proc/net/tcp", "/proc/net/tcp6")) if path.exists()]
    assert re.findall(rf"(\w+):{server.port:04X} 0+:0000 0A", "".join(tables)) == ["0100007F"]


@pytest.mark.parametrize("token", ["", "token=", "token=wrong", "token=%C3%A9"])
def test_every_request_needs_the_token(server, token):
    assert server.request("GET", "/")[0] == 200
    assert {server.request(how, path, "{}", token=token)[0] for path in PATHS for how in ("GET", "POST")} == {403}


@pytest.mark.parametrize(
    "headers",
    [{"Host": "other.invalid"}, {"Host": "127.0.0.1:1"}, {"Origin": "http://other.invalid"}, {"Origin": "null"}],
)
def test_a_foreign_host_or_origin_is_refused(server, headers):
    assert server.request("POST", "/open", "{}", {"Origin": f"http://127.0.0.1:{server.port}"})[0] == 200
    assert {server.request("POST", path, "{}", headers)[0] for path in PATHS} == {403}


@pytest.mark.parametrize("name", ["../outside", "up/outside", "..\\outside", "link", "{above}/outside"])
def test_no_path_in_a_request_leads_outside(server, folder, name):
    name = name.format(above=folder.parent)
    opened, saved = (
        server.ask("/open", name=f"{name}.toml"),
        server.ask("/save", name=f"{name}.toml", text=SHAFT, version=""),
    )
    assert (opened["status code"], saved["status code"]) == (400, 400) and "kept-outside" not in str(opened)
    assert server.request("POST", f"/upload?name={name}.csv", "x")[0] == 400
    assert server.request("POST", "/upload?name=dangling.csv", "x")[0] == 400
    assert (server.ask("/open")["specs"][-1:], "link.csv" in server.ask("/open")["files"]) == (["shaft.toml"], False)


@pytest.mark.parametrize("name", ["../outside.csv", "up/outside.csv", "link.csv", "{above}/outside.csv", "~/x.csv"])
@pytest.mark.parametrize("key", ["catalogue", "synergy", "load.history", "load.spectrum", "models.miner.spectrum"])
def test_no_path_in_a_spec_leads_outside(server, folder, key, name):
    text = edited(SHAFT, {key: name.format(above=folder.parent)})
    assert "outside the folder" in server.ask("/answer", name="x.toml", text=text)["error"]["text"]
    assert "outside the folder" in server.ask("/start", name="x.toml", text=text, kind="design")["refused"]


def test_no_value_of_a_sweep_leads_outside(server):
    started = server.ask("/start", name="x.toml", text=SHAFT, kind="sweep", vary=["catalogue=link.csv,up/outside.csv"])
    assert "outside the folder" in started["refused"]


def test_uploads_have_a_limit_and_replace_nothing(server, folder):
    assert server.request("POST", "/upload?name=a.csv", None, {"Content-Length": MOST_UPLOAD_BYTES + 1})[0] == 413
    assert server.request("POST", "/answer", None, {"Content-Length": 10**7})[0] == 413
    assert server.request("POST", "/upload?name=a.py", "x")[0] == 400
    assert [server.request("POST", "/upload?name=a.csv", text)[0] for text in ("one", "one", "two")] == [200, 200, 409]
    assert (folder / "a.csv").read_text(encoding="utf-8") == "one"


def test_jobs_have_a_limit_and_can_be_cancelled_while_the_page_is_answered(server):
    def start(_):
        return server.ask("/start", name="x.toml", text=SHAFT, kind="pareto", objectives="life,variance,mass")

    with ThreadPoolExecutor(3) as threads:
        started = list(threads.map(start, range(3)))
    assert sorted(job["status code"] for job in started) == [200, 200, 429]
    assert server.ask("/answer", name="x.toml", text=SHAFT)["answer"]
    ids = [job["id"] for job in started if "id" in job]
    for id in ids:
        server.ask("/job", id=id, cancel=True)
    assert [ended(server, id)["state"] for id in ids] == ["cancelled"] * 2


def test_saving_keeps_comments_and_line_ends_and_never_replaces_a_changed_file(server, folder):
    path = folder / "mine.toml"
    path.write_bytes(SHAFT.replace("\n", "\r\n").encode())
    opened = server.ask("/open", name=path.name)
    text = server.ask("/answer", name=path.name, text=opened["text"], changes={"load.stress_range": "280 MPa"})["text"]
    saved = server.ask("/save", name=path.name, text=text, version=opened["version"])
    assert path.read_bytes() == SHAFT.replace('"320 MPa"', '"280 MPa"').replace("\n", "\r\n").encode()
    assert server.ask("/save", name=path.name, text="substrate = ", version=saved["version"])["status code"] == 400
    path.write_text("# changed meanwhile", encoding="utf-8")
    assert server.ask("/save", name=path.name, text=text, version=saved["version"])["status code"] == 409
    assert path.read_text(encoding="utf-8") == "# changed meanwhile"


def test_the_figures_are_those_of_the_command_that_is_shown(server, folder):
    layers = [{"material": "Stellite 6", "thickness": "0,7 mm"}, {"material": "309L", "thickness": "2 mm"}]
    answer = server.ask("/answer", name="shaft.toml", text=SHAFT, layers=layers)["answer"]
    assert answer["command"] == "coatwright evaluate shaft.toml --stack 'Stellite 6: 0.7 mm, 309L: 2 mm'"
    (theirs,) = json.loads(run_cli("evaluate", folder / "shaft.toml", "--stack", answer["stack"], "--json").stdout)[
        "designs"
    ]
    assert answer["design"] == {key: value for key, value in theirs.items() if key != "tolerance"}


def test_the_form_has_every_key_of_the_schema():
    keys = {f"{name}.{key}" for name, table in TABLES.items() for key in table.model_fields}
    assert set(WORDS) == keys | (Spec.model_fields.keys() - {*TABLES, *ONLY_AS_TEXT})


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_edits_keep_every_comment(path):
    text = path.read_text(encoding="utf-8")
    changes = {"stack.thickness.max": "4 mm", "inspection.detectable_depth": "3 mm", "catalogue": "builtin, a.csv"}
    changes |= {"part.residual_stress.Stellite 6": "-9 MPa", "limits.max_mass": "", "substrate": "4140"}
    after = edited(text, changes)
    assert re.findall("#.*", after) == re.findall("#.*", text)
    table = parse_toml(after)
    assert (table["stack"]["thickness"]["max"], table["catalogue"], table["substrate"]) == (
        "4 mm",
        ["builtin", "a.csv"],
        "4140",
    )
    assert table["part"]["residual_stress"]["Stellite 6"] == "-9 MPa"
    assert "inspection" not in parse_toml(edited(after, {"inspection.detectable_depth": ""}))


def test_a_port_that_is_taken_is_named(server, folder):
    done = run_cli("serve", folder, "--port", server.port, "--no-browser")
    assert done.returncode == 2 and f"cannot listen on {server.port}" in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_ctrl_c_ends_the_server_and_its_jobs(tmp_path):
    with served(tmp_path) as own:
        job = own.ask(
            "/start", name="x.toml", text=SHAFT, kind="sweep", vary=["load.stress_range=200..400 MPa"], points=200
        )
        while not own.ask("/job", id=job["id"])["status"]["total"]:
            time.sleep(0.05)
        own.process.send_signal(signal.SIGINT)
        own.process.wait(timeout=20)
    # Leaving has read the pipes to their end, so no worker holds them.
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", own.port))
