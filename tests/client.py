"""What the page's scripts send to a server, without a browser."""

import json

import requests
from dash.testing.wait import until


def panel_request(name, params):
    """The body of the request for a panel."""
    outputs = [{"id": f"panel-{name}", "property": p} for p in ("children", "data-answered")]
    request = {"id": f"request-{name}", "property": "data"}
    return {
        "output": ".." + "...".join(f"{o['id']}.{o['property']}" for o in outputs) + "..",
        "outputs": outputs,
        "inputs": [request | {"value": {"serial": "1", "params": params}}],
        "changedPropIds": [f"request-{name}.data"],
    }


class Client:
    """One browser's cookies, pointed at one server."""

    def __init__(self, url):
        self.url, self.session = url, requests.Session()
        self.session.trust_env = False
        self.session.get(url, timeout=60)

    def post(self, route, **options):
        return self.session.post(f"{self.url}/{route}", timeout=120, **options)

    def upload(self, content, name="data.csv"):
        answer = self.post("upload", params={"name": name}, data=content).json()
        assert "params" in answer, answer
        return answer["params"]

    def panel(self, name, params):
        """A panel's components, as JSON text."""
        response = self.post("_dash-update-component", json=panel_request(name, params))
        response.raise_for_status()
        return json.dumps(response.json()["response"], ensure_ascii=False, sort_keys=True)

    def job(self, command, task, params):
        return self.post("_job", json={"command": command, "task": task, "params": params}).json()

    def wait_for(self, task, params, condition=lambda job: not job["active"], pause=0.1):
        def reached():
            job = self.job("watch", task, params)
            return condition(job) and job

        return until(reached, timeout=180, poll=pause)
