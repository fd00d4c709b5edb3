"""The server's guards and limits, without a browser."""

import asyncio
import datetime
import gzip
import json
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from helpers.files import saved
from helpers.processes import python

from dhw_fmu import InputError
from dhw_fmu.ui import limits, processes
from dhw_fmu.ui.address import listening_socket
from dhw_fmu.ui.uploads import Uploads, safe_name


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
    assert "no setting" in client.fault(**{"temperatures.epw_file": str(weather)})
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


@pytest.mark.parametrize("text", ["households = nan", "households =", "days = 1\0", "days = 3,5"])
def test_a_model_file_that_the_form_cannot_hold_is_refused_by_its_name_and_reason(client, text):
    files = client.upload(saved("a.toml", text))
    said = client.ask("opened", None, files)["fault"]["message"]
    assert said.startswith("a.toml") and ("nan or inf" in said) == ("nan" in text)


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
        worker, asked = processes.Worker(60 if gone else 0.01), []

        async def has_gone():
            asked.append(True)
            return gone and len(asked) > 1

        async def waits():
            return False

        with monkeypatch.context() as patch:
            patch.setattr(processes, "_WORTH_FINISHING_S", 0)
            with pytest.raises(processes.Abandoned if gone else InputError):
                await worker.ask("picture", order(households=10_000), Path.cwd(), has_gone)
        worker.limit_s = 60
        answer = await worker.ask("picture", order(days=2), Path.cwd(), waits)
        worker.stop()
        return json.loads(answer)

    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(asyncio.run, work()).result()["implied"]["days"] == 2


@pytest.mark.parametrize("name", ["long.txt", "long.txt.gz"])
def test_a_file_with_too_many_steps_is_refused_before_its_cells_are_read(client, name):
    content = b"0\n" * (limits.STEPS + 2000) + b"no number\n"
    Path(name).write_bytes(gzip.compress(content, 1) if name.endswith(".gz") else content)
    assert "10 000 000 steps" in client.fault(name, client.upload(Path(name)))


@pytest.mark.parametrize("job", ["opened", "picture", "instructions", "download", "fit", "place"])
def test_an_order_that_makes_no_sense_gets_a_message(client, job):
    for order in (
        {"sources": []},
        {"sources": [{"files": {"\ud800": "x"}}]},
        {"sources": [{"files": {}, "origin": "\ud800", "settings": 3}], "tool": "none"},
    ):
        response = client.request("POST", f"/api/{job}", json.dumps(order))
        assert response.status == 200 and json.loads(response.content)["fault"]["message"]
