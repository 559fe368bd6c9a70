"""Lets in only this computer's own browser, on the address that the studio printed."""

import secrets

from starlette.middleware.base import RequestResponseEndpoint
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Guard:
    def __init__(self, port: int) -> None:
        self._token = secrets.token_urlsafe(24)
        self._hosts = (f"127.0.0.1:{port}", f"localhost:{port}")
        self._cookie = f"anywear-{port}"  # cookies know no ports, and two studios may run
        self.address = f"http://{self._hosts[0]}/?token={self._token}"

    async def __call__(self, request: Request, call_next: RequestResponseEndpoint) -> Response:
        if refusal := self._refusal(request):
            return PlainTextResponse(refusal, 403, _HEADERS)
        response = await call_next(request)
        for name, value in _HEADERS.items():
            response.headers.setdefault(name, value)
        if "token" in request.query_params:
            response.set_cookie(self._cookie, self._token, httponly=True, samesite="strict")
        return response

    def _refusal(self, request: Request) -> str:
        host = request.headers.get("host")
        if host not in self._hosts:  # as after another site's name was pointed at this computer
            return "The studio answers only on the address that it printed."
        if request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return "The studio takes no requests from other pages."
        given = request.query_params.get("token", request.cookies.get(self._cookie, ""))
        if not secrets.compare_digest(given.encode(), self._token.encode()):
            return "Open the whole address that `anywear studio` printed, with its token."
        return ""
