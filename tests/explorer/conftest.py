import pytest

from explorer import cli


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        try:
            code = cli.main(list(map(str, arguments)))
        except SystemExit as stop:
            code = stop.code
        out, err = capsys.readouterr()
        assert code == status
        assert not status or (out == "" and err.count("\n") == 1)
        return err if status else out

    return run
