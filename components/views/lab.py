"""The model lab: a model's exact properties beside a simulation of it."""

from dash import html

from analytics.core.errors import InputError
from analytics.core.findings import Action, Finding
from analytics.core.formatting import counted
from analytics.core.series import Series
from analytics.correlation.correlograms import correlograms
from analytics.correlation.theory import model_spectrum
from analytics.lab.description import describe_accuracy, describe_shapes, explain_instability
from analytics.lab.presets import PRESETS
from analytics.lab.process import Process, Theory, theory_of
from analytics.lab.simulation import simulation_of
from analytics.preparation.prepare import differenced
from analytics.settings import Settings, names_in
from analytics.settings.correlograms import CorrelogramOptions
from analytics.settings.lab import LabOptions
from components.figures.correlograms import Row, correlogram_figure
from components.figures.lab import spectrum_figure
from components.figures.lag_axis import LagAxis
from components.figures.roots import roots_figure
from components.figures.series import series_figure
from components.kit import (
    SettingsPanel,
    View,
    button,
    card,
    columns,
    empty,
    expert,
    findings,
    graph,
    maths,
    note,
    row,
    term,
    text_box,
)
from components.kit.layout import Children
from components.views import lab_controls
from components.views.lab_sending import SENDING
from services.workspace import Workspace

_KINDS = ("acf", "pacf", "iacf")
_HEIGHT = "clamp(380px, var(--room) - 300px, 640px)"
_NOT_STATIONARY = "The model is not stationary, so it has none."


def _lag_axis(process: Process, lags: int) -> LagAxis:
    return LagAxis(range(1, lags + 1), lags, process.periods)


def _exact_figure(process: Process, theory: Theory) -> Children:
    exact, patterns = theory.correlations, theory.patterns
    overlays = {"Refined pattern": patterns.refined, "Paper's pattern": patterns.paper}
    rows = [
        Row("ACF", exact.acf),
        Row("PACF", exact.pacf, overlays=overlays if patterns.period else None),
        Row("IACF", exact.iacf),
    ]
    return graph(
        correlogram_figure(rows, _lag_axis(process, len(exact.acf))),
        "Exact correlograms",
        height=_HEIGHT,
    )


def _exact(settings: Settings, workspace: Workspace) -> Children:
    process = Process.from_lab(settings.lab)
    said = explain_instability(process)
    plots: Children = None
    accuracy: Children = None
    if process.stationary:
        theory = theory_of(process, settings.lab.lab_lags)
        plots = _exact_figure(process, theory)
        said += [Finding(preset.remark) for preset in PRESETS if preset.gives(process)]
        said += describe_shapes(process)
        if misses := describe_accuracy(theory):
            accuracy = expert("The patterns' accuracy", findings(misses))
    equation = html.P(maths(process.equation), className="equation")
    return card("Exact correlograms", equation, plots, findings(said), accuracy)


def _spectrum_and_roots(settings: Settings, workspace: Workspace) -> Children:
    process = Process.from_lab(settings.lab)
    spectrum: Children = empty(_NOT_STATIONARY)
    if process.stationary:
        figure = spectrum_figure(model_spectrum(*process.polynomials, process.spectrum_points))
        spectrum = graph(figure, "Spectrum", height=280)
    return columns(
        card(term("Spectrum"), spectrum),
        card(
            term("Inverse roots"),
            graph(roots_figure(process.model, process.coefficients), "Inverse roots", height=280),
        ),
    )


def _sample(process: Process, series: Series, lags: int | None) -> Children:
    """The simulation's own correlograms, as far as its length allows, under the exact ones."""
    working = differenced(series, process.model.differences)
    lags = min(lags or process.default_lags, max(len(working) // 2, 1))
    sample = correlograms(working.values, CorrelogramOptions(lags=lags), process.period)
    exact = theory_of(process, lags).correlations if process.stationary else None
    rows = [
        Row(
            kind.upper(),
            getattr(sample, kind),
            sample.band,
            overlays={"Exact": getattr(exact, kind)} if exact else None,
        )
        for kind in _KINDS
    ]
    figure = correlogram_figure(rows, _lag_axis(process, sample.lags))
    return graph(figure, "Sample correlograms", height=_HEIGHT)


def _simulated(settings: Settings, workspace: Workspace) -> Children:
    options = settings.lab
    process, series = Process.from_lab(options), simulation_of(options)
    figure = series_figure(series, margin={"l": 56, "r": 12, "t": 4, "b": 24})
    path = graph(figure, "Simulated series", height=130, simulated=True)
    if len(series) < options.lab_length:
        return [
            path,
            note(f"The series explodes, so it is cut after {counted(len(series), 'point')}."),
        ]
    try:
        return [path, _sample(process, series, options.lab_lags)]
    except InputError:
        return [path, empty("This is too short for correlograms. Simulate more points.")]


def _reseed(settings: Settings, workspace: Workspace) -> Children:
    return button(Action("Next seed", {"lab_seed": (settings.lab.lab_seed + 1) % 10**9}))


EXACT = SettingsPanel("lab-exact", ("lab_model", "lab_fix", "lab_lags"), _exact)
SHAPE = SettingsPanel("lab-shape", ("lab_model", "lab_fix"), _spectrum_and_roots)
SIMULATED = SettingsPanel("lab-simulated", names_in(LabOptions), _simulated)
RESEED = SettingsPanel("lab-reseed", ("lab_seed",), _reseed)


def _layout() -> Children:
    simulation = card(
        term("Simulation", "lab simulation"),
        row(text_box("lab_length", at="lab"), text_box("lab_seed", at="lab"), RESEED.layout()),
        SIMULATED.layout(),
        tools=SENDING.layout(),
    )
    results = html.Div([columns(EXACT.layout(), simulation), SHAPE.layout()], className="stack")
    return html.Div([lab_controls.layout(), results], className="lab")


PARTS = (*lab_controls.PARTS, EXACT, SHAPE, SIMULATED, RESEED, SENDING)
VIEW = View("lab", "Model lab", _layout, PARTS, needs_data=False)
