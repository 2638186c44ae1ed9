from hydrospindle.solvers import forms


def test_a_killed_compile_does_not_spoil_the_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(forms, "_cache_folder", lambda: (tmp_path, True))
    for name in ("killed.c", "done.c", "done.c.cached"):
        (tmp_path / name).touch()
    with forms.form_compiler() as options:
        assert options["cache_dir"] == tmp_path
        assert [path.name for path in tmp_path.glob("*.c")] == ["done.c"]
