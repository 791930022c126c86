"""MATLAB gives commands to the user's own shell. Here Octave does too, and curl is a stand-in that sends nothing."""

import json
import os
import sys

import pytest
from support import ROOT, octave

# Octave's own system() always uses sh. This one also has a shell's greeting in what it returns.
SYSTEM = """function [status, output] = system(command)
setenv('COMMAND', command);
[status, output] = builtin('system', 'echo Welcome; echo typed ahead | "$USERS_SHELL" -f -c "$COMMAND"');
end
"""

CURL = f"""#!{sys.executable}
import json, os, re, sys
settings = sys.argv[sys.argv.index("--config") + 1]
record = dict(arguments=sys.argv[1:], input=sys.stdin.read(), mode=os.stat(os.path.dirname(settings)).st_mode & 0o777)
json.dump(record, open(os.environ["RECORD"], "w"))
files = dict(re.findall(r'^(stderr|output) = (".*")$', open(settings).read(), re.MULTILINE))
name, text, code = json.loads(os.environ["OUTCOME"])
open(json.loads(files[name]), "w").write(text)
sys.exit(code)
"""


def call_through(shell, tmp_path, outcome):
    temporary = tmp_path / "it's a $HOME! `x` \\ [1]"
    temporary.mkdir()
    (tmp_path / "system.m").write_text(SYSTEM)
    (tmp_path / "curl").write_text(CURL)
    (tmp_path / "curl").chmod(0o755)
    printed = octave(
        "warning('off', 'Octave:shadowed-function'); addpath(getenv('STAND_INS'));"
        "try, disp(c.design().satellite_count); catch failure, disp(failure.message); end",
        URL="http://127.0.0.1:1", STAND_INS=tmp_path, PATH=f"{tmp_path}{os.pathsep}{os.environ['PATH']}", TMPDIR=temporary,
        USERS_SHELL=shell, RECORD=tmp_path / "record", OUTCOME=json.dumps(outcome))
    assert not list(temporary.iterdir())
    return printed.strip(), json.loads((tmp_path / "record").read_text())


@pytest.mark.parametrize("shell", ["sh", "bash", "tcsh"])
def test_curl_gets_one_private_file_and_no_input_under_any_shell(shell, tmp_path):
    printed, record = call_through(shell, tmp_path, ["output", '{"satellite_count": 7}', 0])

    assert printed == "7"
    assert (record["arguments"][:-1], record["input"], record["mode"]) == (["--disable", "--config"], "", 0o700)


def test_a_failure_is_told_in_curls_words_and_not_the_shells(tmp_path):
    printed, _ = call_through("tcsh", tmp_path, ["stderr", "curl: (60) the certificate is wrong\nMore details", 60])

    assert printed == "The call to http://127.0.0.1:1 failed: curl: (60) the certificate is wrong"


def test_no_file_of_the_package_is_named_as_a_function_of_octave():
    names = [path.stem for path in (ROOT / "clients/matlab/+handover").rglob("*.m")]
    taken = octave("names = strsplit(getenv('NAMES')); printf('%s', names{cellfun(@exist, names) > 1});", URL="", NAMES=" ".join(names))

    assert taken == ""
