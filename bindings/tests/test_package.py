"""The package as pip installs it."""
from importlib import metadata


def test_one_wheel_serves_every_python():
    package = metadata.distribution("libgsf")
    assert "Tag: py3-none-" in package.read_text("WHEEL")
    assert "gsf/_libgsf.so" in map(str, package.files)


def test_it_states_its_license():
    assert metadata.metadata("libgsf")["License"] == "GPL-3.0-or-later"
