import pytest
from typer.testing import CliRunner

from hydrospindle.cli import app
from tests.helpers import ROOT, command, study_text

LATHE = ROOT / "configs/lathe.yaml"


def invoke(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments])


def test_init_writes_a_valid_study_and_never_overwrites(tmp_path):
    study = tmp_path / "new" / "study.yaml"
    assert invoke("init", study.parent).exit_code == 0
    checked = invoke("check", study)
    assert checked.exit_code == 0
    assert "81.6 mm (assumed)" in checked.output
    study.write_text("mine")
    assert invoke("init", study.parent).exit_code == 2
    assert study.read_text() == "mine"


@pytest.mark.parametrize(
    "way",
    [
        ("hydrospindle", "check", "bad.yaml"),
        ("hydrospindle", "run", "bad.yaml"),
        ("snakemake", "-s", ROOT / "workflow/Snakefile", "-c1", "--config", "study=bad.yaml"),
    ],
)
def test_bad_input_ends_with_exit_2_before_any_job(tmp_path, way):
    (tmp_path / "bad.yaml").write_text(study_text(clearance=40))
    done = command(*way, cwd=tmp_path)
    assert done.returncode == 2
    assert "bad.yaml:10: bearings.front.clearance: '40' has no unit" in done.stdout
    assert "Traceback" not in done.stdout
    assert not (tmp_path / "results").exists()


def test_each_new_study_is_named_after_its_folder(tmp_path):
    invoke("init", tmp_path / "mill (v2)")
    assert "mill-v2: bearing front" in invoke("check", tmp_path / "mill (v2)").output


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--dry-run", LATHE], "give the study first"),
        ([LATHE, LATHE], "one study"),
        ([LATHE, "--bogus"], "unrecognized arguments: --bogus"),
        ([LATHE, "--cores", "abc"], "number of cores"),
    ],
)
def test_slips_on_the_command_line(arguments, cause):
    refused = invoke("run", *arguments)
    assert refused.exit_code == 2
    assert cause in refused.output


def test_a_study_is_never_an_output_of_its_own_run(tmp_path):
    copy = tmp_path / "test" / "study.as-run.yaml"
    copy.parent.mkdir()
    copy.write_text(study_text())
    done = command("hydrospindle", "run", copy, "--out", tmp_path, "--delete-all-output")
    assert done.returncode == 2
    assert copy.exists()


def test_a_sleeve_among_the_results_is_never_an_input(tmp_path):
    model = tmp_path / "test/bearings/front/sleeve.step"
    model.parent.mkdir(parents=True)
    model.write_text("edited")
    (tmp_path / "a.yaml").write_text(study_text(sleeve={"file": str(model)}))
    done = command("hydrospindle", "run", tmp_path / "a.yaml", "--out", tmp_path)
    assert (done.returncode, model.read_text()) == (2, "edited")
    assert "copy it elsewhere" in done.stdout


def test_a_missing_file_and_a_file_for_a_folder(tmp_path):
    assert invoke("check", tmp_path / "none.yaml").exit_code == 2
    (tmp_path / "file").touch()
    refused = invoke("run", ROOT / "configs/lathe.yaml", "--out", tmp_path / "file")
    assert refused.exit_code == 2
    assert "--out" in refused.output
