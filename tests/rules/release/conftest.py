from dataclasses import replace

import pytest

from alnlint.config.resolver import Resolver


@pytest.fixture(params=[100, 1 << 20])
def batch_bytes(request, monkeypatch):
    settings_for = Resolver.settings_for
    monkeypatch.setattr(
        Resolver, "settings_for", lambda *a: replace(settings_for(*a), batch_bytes=request.param)
    )
