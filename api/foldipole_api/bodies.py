"""Request bodies: read within a limit, and only after the caller is known."""

import asyncio

from fastapi import HTTPException, Request
from starlette.requests import ClientDisconnect

_UPLOAD_SECONDS = 120


async def read_body(request: Request, limit: int) -> bytes:
    too_large = HTTPException(413, f"body: is larger than this route's limit of {limit >> 20} MiB")
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared) > limit:
        raise too_large
    body = bytearray()
    try:
        async with asyncio.timeout(_UPLOAD_SECONDS):
            async for chunk in request.stream():
                body += chunk
                if len(body) > limit:
                    raise too_large
    except (ClientDisconnect, TimeoutError):
        raise HTTPException(408, f"body: did not arrive whole in {_UPLOAD_SECONDS} s") from None
    return bytes(body)
