import importlib


def pytest_configure(config):
    """quaternionic compiles on its first import, and two workers doing so at once corrupt its cache."""
    if getattr(config.option, "numprocesses", None) and not hasattr(config, "workerinput"):
        importlib.import_module("quaternionic")
