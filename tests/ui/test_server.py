"""The server's guards and limits, and every tool's download, without a browser."""

import asyncio
import datetime
import http.client
import io
import json
import re
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

import fmpy
import pytest
from support import needs_python_fmu, python, saved
from visiting import unpacked, written_by

from dhw_fmu import InputError
from dhw_fmu.ui import limits, processes
from dhw_fmu.ui.address import listening_socket
from dhw_fmu.ui.commands import shell_line
from dhw_fmu.ui.tools import TOOLS
from dhw_fmu.ui.uploads import Uploads, safe_name


class Client:
    def __init__(self, address):
        self.host = urlsplit(address).netloc

    def request(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection(self.host, timeout=120)
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        response.content = response.read()
        connection.close()
        return response

    def upload(self, *paths):
        sent = (
            self.request("POST", f"/api/upload?name={quote(p.name)}", p.read_bytes()) for p in paths
        )
        return dict(json.loads(response.content) for response in sent)

    def ask(self, job, origin="single-family", files=None, settings=None, **order):
        source = {"origin": origin, "files": files or {}, "settings": settings}
        response = self.request("POST", f"/api/{job}", json.dumps({"sources": [source], **order}))
        if name := response.getheader("Content-Disposition"):
            return unpacked(unquote(name.partition("''")[2]), response.content)
        return json.loads(response.content)

    def fault(self, *source, **settings):
        return self.ask("picture", *source, settings=settings or None)["fault"]["message"]


@pytest.fixture
def client(address):
    return Client(address)


def test_it_listens_on_loopback_and_says_when_a_port_is_taken(address, cli):
    with listening_socket(None) as first, listening_socket(None) as second:
        assert first.getsockname()[0] == "127.0.0.1" and first.family == socket.AF_INET
        assert first.getsockname() != second.getsockname()
    assert cli("ui", "--no-browser", "--port", urlsplit(address).port).refused("in use", "--port")


def test_other_commands_do_not_load_the_server():
    loaded = python("-c", "import sys, dhw_fmu.cli; print(*sys.modules)").split()
    assert "dhw_fmu.cli.ui" in loaded and not {"starlette", "uvicorn", "asyncio"} & set(loaded)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "localhost:9000", "Origin": "http://localhost:9000"}, 200),
        ({"Host": "example.test"}, 403),
        ({"Host": "127.0.0.1.example.test", "Origin": "http://127.0.0.1.example.test"}, 403),
        ({"Origin": "http://example.test"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_only_its_own_host_and_origin_are_answered(client, headers, status):
    for method, path in (("GET", "/"), ("POST", "/api/start")):
        response = client.request(method, path, **headers)
        assert response.status == status
        assert "frame-ancestors 'none'" in response.getheader("Content-Security-Policy")


def weather_file(name):
    days = (datetime.date(2001, 1, 1) + datetime.timedelta(k) for k in range(365))
    hours = (f"2001,{d.month},{d.day},{h + 1},0,?,{2 * d.month}" for d in days for h in range(24))
    head = ["LOCATION,Town,,,,,50.0,8.0,1.0,100", *["COMMENTS"] * 6, "DATA PERIODS"]
    return saved(name, "\n".join([*head, *hours]))


def test_no_file_is_read_by_a_path_that_a_request_or_a_model_names(client):
    weather = weather_file("private/town.epw").resolve()
    model = saved("private/house.toml", f"[temperatures]\nepw_file = '{weather}'\n").resolve()
    assert client.request("GET", "/../server.py").status == 404
    assert "neither a preset nor an opened file" in client.fault(str(model))
    assert "no longer has" in client.fault("a.toml", {"a.toml": str(model)})
    for settings in (
        {"temperatures": {"epw_file": str(weather)}},
        {"Temperatures": {"EPW_FILE": str(weather)}},
        {"occupancy": {"file": str(weather)}},
    ):
        assert "only files that you give it" in client.fault("single-family", **settings)
    assert "unknown key" in client.fault(**{"temperatures.epw_file": str(weather)})
    assert "only files that you give it" in client.fault("house.toml", client.upload(model))
    # By another ending it is opened in another way.
    disguised = saved("house.txt", f"format = 1\n{model.read_text()}")
    assert client.fault("house.txt", client.upload(disguised)).startswith("town.epw: ")


def test_a_model_finds_its_weather_file_among_those_given_with_it(client):
    model = saved("house.toml", "[temperatures]\nepw_file = 'C:\\Wetter\\town.epw'  # Ort\n")
    files = client.upload(weather_file("town.epw"), model)
    assert client.ask("opened", None, files)["origin"] == "house.toml"
    assert "fault" not in client.ask("picture", "house.toml", files)
    (text,) = client.ask("download", "house.toml", files, tool="model").values()
    assert b"epw_file = 'town.epw'  # Ort" in text


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("Zähler 1.csv", "Zähler 1.csv"),
        ("../../a.csv", "a.csv"),
        ("C:\\b\\a.csv", "a.csv"),
        ("--output=a.csv", "output=a.csv"),
        ("NUL.txt", "_NUL.txt"),
        ("..", "unnamed"),
    ],
)
def test_a_files_name_is_never_a_path_a_device_or_an_option(name, safe):
    assert safe_name(name) == safe


@pytest.mark.parametrize("text", ["households = nan", "households =", "days = 1\0"])
def test_a_model_file_that_the_form_cannot_hold_is_refused_by_its_name(client, text):
    files = client.upload(saved("a.toml", text))
    assert client.ask("opened", None, files)["fault"]["message"].startswith("a.toml: ")


def test_an_uploaded_module_is_not_run(client):
    files = client.upload(saved("numpy.py", "raise SystemExit(1)"), saved("a.toml", "days = 1"))
    assert "a.txt" in client.ask("download", "a.toml", files, tool="trnsys")


def test_work_and_requests_have_limits(client):
    assert "up to 10 000." in client.fault(households=10_001)
    assert "up to 10 000 000 steps" in client.fault(step_s=1)
    too_long = client.request("POST", "/api/picture", b" " * (limits.REQUEST_BYTES + 1))
    assert b"limit of 2 MB" in too_long.content
    for body in (b"", b"[]", b'{"sources": [1]}', b'{"sources": [{"files": {"a": []}}]}'):
        assert client.request("POST", "/api/picture", body).status == 400


def test_the_files_used_longest_ago_give_way(monkeypatch):
    monkeypatch.setattr(limits, "KEPT_BYTES", 25)
    uploads = Uploads(Path().resolve())
    with ThreadPoolExecutor(1) as thread:  # Playwright may have a loop running in this one
        kept = [thread.submit(asyncio.run, uploads.add(n, b"0" * 10)).result() for n in "abac"]
    with uploads.laid_out([dict([kept[0], kept[3]])]) as folder:
        assert sorted(path.name for path in folder.iterdir()) == ["a", "c"]
    with pytest.raises(InputError, match="no longer has"), uploads.laid_out([dict([kept[1]])]):
        pass


@pytest.mark.parametrize("gone", [True, False])
def test_a_job_ends_when_nobody_waits_or_time_is_up_and_the_next_one_runs(monkeypatch, gone):
    def order(**settings):
        source = {"origin": "single-family", "files": {}, "settings": settings}
        return {"sources": [source], "language": "en"}

    async def work():
        worker, asked = processes.Worker(), []

        async def has_gone():
            asked.append(True)
            return gone and len(asked) > 1

        async def waits():
            return False

        with monkeypatch.context() as patch:
            patch.setattr(processes, "_WORTH_FINISHING_S", 0)
            patch.setattr(limits, "PICTURE_S", 60 if gone else 0.01)
            with pytest.raises(processes.Abandoned if gone else InputError):
                await worker.ask("picture", order(households=10_000), Path.cwd(), has_gone)
        answer = await worker.ask("picture", order(days=2), Path.cwd(), waits)
        worker.stop()
        return json.loads(answer)

    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(asyncio.run, work()).result()["implied"]["days"] == 2


@pytest.mark.parametrize("tool", TOOLS)
def test_each_download_is_what_its_command_writes(client, cli, tool):
    needs_python_fmu()
    files = client.upload(saved("house.toml", "days = 14  # two weeks\nstep_s = 900\n"))
    settings = {
        "name": "house",
        "days": 14,
        "step_s": "600",
        "holidays": [{"first": "3.1.", "last": "4.1."}],
    }
    source = ("house.toml", files, settings)
    lines = client.ask("instructions", *source, tool=tool)["lines"]
    assert client.ask("download", *source, tool=tool) == written_by(lines, cli) != {}


@pytest.mark.parametrize("tool", ["modelica", "fmpy", "trnsys", "energyplus", "dhwcalc"])
def test_the_steps_name_only_files_and_variables_that_the_download_has(client, tool):
    needs_python_fmu()
    order = {"settings": {"name": "house", "days": 7}, "tool": tool}
    files, steps = client.ask("download", **order), client.ask("instructions", **order)["steps"]
    known = {Path(name).name for name in files} | {"start_values"}
    if "house.fmu" in files:
        description = fmpy.read_model_description(io.BytesIO(files["house.fmu"]))
        known |= {variable.name for variable in description.modelVariables}
    named = set(re.findall(r'[`"]([a-z][\w.]+)[`"]', " ".join(steps)))
    assert named and named <= known


def test_a_commands_refusal_reaches_the_user(client):
    answer = client.ask("download", settings={"step_s": 10}, tool="excel")
    assert "rows" in answer["fault"]["message"]


def test_command_lines_are_quoted_for_their_shell():
    words = ["init", "a b.ini", "--set", "days_off=['12-24','12-31']", "--set", "name=$x"]
    start = "dhw-fmu init \"a b.ini\" --set \"days_off=['12-24','12-31']\" --set "
    assert shell_line(words, windows=False) == start + "'name=$x'"
    assert shell_line(words, windows=True) == start + '"name=$x"'
