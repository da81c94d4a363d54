"""A real schedule that fires."""

import os
import signal
import socket
import subprocess
from urllib.request import ProxyHandler, build_opener

import psutil
from support import RISKLOOM, ask_prefect, client, eventually, example


def test_the_schedule_fires_and_ctrl_c_stops_everything(tmp_path):
    folder = example("assembly-line", tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    api = f"http://127.0.0.1:{port}/api"
    environment = os.environ | {"PREFECT_HOME": str(tmp_path / "prefect"), "TZ": "Europe/Istanbul"}
    command = [RISKLOOM, "serve", folder, "--cron", "* * * * *", "--port", str(port)]
    serving = psutil.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, start_new_session=True
    )
    try:
        started = "".join(serving.stdout.readline() for _ in range(4))
        assert f"http://127.0.0.1:{port}" in started
        assert b"<html" in build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}/").read()
        completed = {"state": {"type": {"any_": ["COMPLETED"]}}}
        run = eventually(lambda: ask_prefect(api, "flow_runs", flow_runs=completed), seconds=200)[0]
        (deployment,) = ask_prefect(api, "deployments")
        assert (run["auto_scheduled"], run["deployment_id"]) == (True, deployment["id"])
        assert deployment["schedules"][0]["schedule"]["timezone"] == "Europe/Istanbul"
        eventually(lambda: "line_risk" in [task["name"] for task in ask_prefect(api, "task_runs")])
        assert "Door seal" in ask_prefect(api, "artifacts")[0]["data"]
        assert client(folder, "select max(rpn) from line_risk") == [(420,)]

        children = serving.children(recursive=True)
        os.killpg(serving.pid, signal.SIGINT)
        first, *others, last = serving.communicate(timeout=60)[0].splitlines()
        assert ("assembly-line: Stored version 1" in first, last, serving.returncode) == (True, "Stopped.", 0)
        assert all("Nothing changed" in line for line in others)
        assert not psutil.wait_procs(children, timeout=30)[1]
    finally:
        if serving.poll() is None:
            os.killpg(serving.pid, signal.SIGKILL)
