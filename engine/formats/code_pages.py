"""Guessing which legacy code page a file is in."""


def likeliest_code_page(data: bytes) -> str | None:
    from charset_normalizer import from_bytes

    best = from_bytes(data).best()
    return best.encoding if best else None
