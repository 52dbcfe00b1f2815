import pytest

AIRLINE = "(0,1,1)(0,1,1)[12]"


@pytest.mark.parametrize(
    "given",
    [[], ["--model", "(1,0,0)"], ["--start", "1951", "--transform", "none", "--diff", "0"]],
    ids=" ".join,
)
def test_a_steps_options_give_exactly_the_later_steps(lagscope, given):
    advice = lagscope("advise", "airline.csv", *given, "--json").json
    assert advice["steps"]
    for at, step in enumerate(advice["steps"], 1):
        later = lagscope("advise", "airline.csv", *step["options"], "--json").json
        assert later == advice | {"steps": advice["steps"][at:]}


def test_the_last_options_fit_the_model_that_is_named(lagscope):
    advice = lagscope("advise", "airline.csv", "--json").json
    fit = lagscope("fit", "airline.csv", *advice.pop("steps")[-1]["options"], "--json").json
    assert fit["loglik"] == pytest.approx(258.121, abs=0.01)  # X-13's, with its calendar effects.
    assert advice.pop("remaining") == fit["verdict"][1:]
    assert advice.pop("checks") == fit["checks"]
    assert advice == {
        "grade": fit["grade"],
        "transform": "log",
        "model": AIRLINE,
        "constant": False,
        "residuals_pass": True,
        "follower": None,
    }


def test_the_summary_numbers_the_steps_and_ends_in_a_command(lagscope):
    lines = lagscope("advise", "airline.csv", "--calendar", "none").out.splitlines()
    options = f"--transform log --model '{AIRLINE}' --calendar none"
    assert lines[0].startswith("1. Take logs. The swings grow")
    assert lines[-1] == f"To fit it: lagscope fit airline.csv {options}"


def test_identify_gives_the_first_model_for_the_differences_given(lagscope):
    given = ["--transform", "log", "--diff", "1", "--seasonal-diff", "1", "--json"]
    first = lagscope("identify", "airline.csv", *given).json["first_model"]
    assert first == {"model": AIRLINE, "constant": False}


def test_a_difference_without_its_period_is_refused(lagscope):
    lagscope("advise", "airline.csv", "--second-seasonal-diff", "1").refused("--second-period")
