"""A picture inside an HTML page, which then needs no other file."""

import base64
import html


def html_picture(data: bytes, kind: str, description: str, width: int | None = None) -> str:
    source = f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    size = f' width="{width}"' if width else ""
    return f'<img alt="{html.escape(description)}"{size} src="{source}">'
