"""The demo's whole job through an installed command. CI points `FOUNDATIONS_COMMAND` at a wheel's and a git URL's."""

import io
import os
import re
import sys
from pathlib import Path

import pypdf
import requests

from tests.operations.processes import PATIENCE_S

COMMAND = os.environ.get("FOUNDATIONS_COMMAND") or str(Path(sys.executable).with_name("foundations"))


def test_the_demo_runs_with_its_styles_plots_translations_and_report(make_site):
    site = make_site()
    if "FOUNDATIONS_COMMAND" in os.environ:
        del site.environment["PYTHONPATH"]  # nothing may come from the checkout
    server = site.start([COMMAND, "serve", "--demo", "--port", "0"])
    server.wait_to_print("is serving at")
    site.address = re.search(r"is serving at (http://\S+)/", server.output)[1]
    browser = site.signed_in("checker", re.search(r"checker with the password (\S+)", server.output)[1])

    page = browser.get(f"{site.address}/calculations/1/", headers={"Accept-Language": "ja"}, timeout=PATIENCE_S).text
    assert "計算過程" in page
    assert "data-figure" in page
    assets = set(re.findall(r'"(/static/[^"]+)"', page))
    assert {"/static/css/base.css", "/static/plotly/plotly.min.js"} <= assets
    assert {requests.get(site.address + path, timeout=PATIENCE_S).status_code for path in assets} == {200}

    site.token = site.call([COMMAND, "token", "checker"]).stdout.strip()
    [waiting] = site.get("submissions/?state=submitted")["results"]
    assert site.post(f"submissions/{waiting['id']}/approve/")["state"] == "approved"
    report = site.request("GET", f"submissions/{waiting['id']}/report.pdf?language=ja")
    assert "計算書" in pypdf.PdfReader(io.BytesIO(report.content)).pages[0].extract_text()
    site.call([COMMAND, "verify"])
