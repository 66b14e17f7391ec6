"""Runs an OpenID provider, or signs in to it as a browser and a client would.

Usage: openid.py serve PORT CERTIFICATE KEY, or openid.py sign-in PORT CERTIFICATE SUBJECT
"""

import ssl
import sys

import httpx
import oidc_provider_mock
from werkzeug.serving import run_simple

action, port, certificate, argument = sys.argv[1:]
if action == "serve":
    app = oidc_provider_mock.app()
    run_simple("127.0.0.1", int(port), app, ssl_context=(certificate, argument), threaded=True)
else:
    web = httpx.Client(verify=ssl.create_default_context(cafile=certificate), trust_env=False)
    provider = web.get(f"https://127.0.0.1:{port}/.well-known/openid-configuration").json()
    client = {"client_id": "shop", "redirect_uri": "https://127.0.0.1/signed-in"}
    request = {**client, "response_type": "code", "scope": "openid", "state": "s", "nonce": "n"}
    consent = web.post(provider["authorization_endpoint"], params=request, data={"sub": argument})
    code = httpx.URL(consent.headers["location"]).params["code"]
    grant = {**client, "grant_type": "authorization_code", "code": code}
    tokens = web.post(provider["token_endpoint"], data=grant, auth=("shop", "secret")).json()
    print(provider["issuer"], provider["jwks_uri"], tokens["id_token"])
