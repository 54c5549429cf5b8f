import re
import subprocess

import pytest
from msgspec.structs import replace
from scipy.stats import binomtest

from fogsmith.evaluation.measures import measures
from fogsmith.model.assessment import Assessment, Block, Marks, Outcome, Stretch, Timeline
from fogsmith.model.cue import CueLogic
from fogsmith.model.model import Source
from fogsmith.report import words
from fogsmith.report.cautions import cautions
from fogsmith.report.findings import Result, findings
from fogsmith.report.page import report_html
from fogsmith.report.timeline import timeline_rows
from fogsmith.verification.result import Failure, ReferenceResult, TargetResult, Verification
from pages import HOSTILE, Page

PASSED = Verification(True, "id", ReferenceResult(), (TargetResult("cortex-m4", 9, 0, "cc"),), ())
GOOD = Outcome(300, 100, 4000, 100, 20, 17, 2, 6, 30.0, 1200.0, (0.5, 1.3, 2.0) * 5, 84.0)
CLASSIC = replace(GOOD, caught=15, false_cues=31, latencies_s=(2.4,) * 13)


def timeline(name="walk.csv", start_s=0.0, length_s=100.0):
    def moved(*rows):
        return tuple((start_s + start, start_s + end) for start, end in rows)

    return Timeline(
        name,
        spans=moved((0, length_s)),
        episodes=moved((3, 9), (15, 18)),
        cues=(moved((4, 10), (24, 27)),) * 5,
        labelled_share=0.09,
        marks=(Marks((1,), (1,), 0.08),) * 5,
    )


@pytest.fixture
def model(stored):
    def make(
        outcome=GOOD,
        timelines=None,
        baseline=CLASSIC,
        auroc=0.91,
        source=(),
        stretches=(),
        **changes,
    ):
        timelines = timelines or [timeline()]
        levels = outcome and (replace(outcome, caught=0, latencies_s=()), *[outcome] * 4)
        sources = [
            replace(Source(t.recording, "ab" * 32, 100, 2), **dict(source)) for t in timelines
        ]
        assessment = Assessment(4, levels, auroc, baseline, 0.8, tuple(timelines), stretches)
        fields = {"patient": "P01", "warnings": (), "assessment": assessment} | changes
        return replace(stored("wavelet"), sources=tuple(sources), **fields)

    return make


def stretch(start_s, **changes):
    block = Block(0, ((start_s, start_s + 50.0),), (), False, 0.25, ())
    return Stretch(CueLogic(), (block,), (replace(GOOD, **changes),) * 5)


def headings(model):
    return [caution.heading or caution.text for caution in cautions(model, findings(model))]


def page(model, verification=PASSED, board=None):
    found = Page(report_html(model, verification, board))
    assert not re.search(r"\b(None(?!:)|nan|inf|True|False(?! cue))\b", found.text)
    return found


def test_the_page_gives_the_figures_beside_the_freeze_index(model):
    built = model(
        warnings=("The sensor was stuck.",),
        source={"label_source": "The labels are tier FOG of walk.eaf."},
        stretches=(stretch(0), stretch(50, caught=14)),
        everyday=(0, 1.5, 3, 8, 21),
    )
    text = page(built, board="some-board").text
    for expected in (
        "cued 17 of 20 freezes and given 6 false cues",
        "85%; the true share may be 62% to 97% Classic freeze index 15 of 20",
        "on for 7% of the time without a freeze",
        "False cues an hour 18 From 6 in the 20 min without a freeze; "
        "the true rate may be 6.6 to 39 Classic freeze index 93",
        "1.3 s Median of 15 freezes; in 2 more the cue was already on Classic freeze index 2.4 s",
        "Level 1 cues least 0 of 20",
        "Level 3 this build 17 of 20 18 7% 1.3 s 9% 3.0 Level 4",
        "0:00 to 0:50 17 of 20 6 18 7% 0:50 to 1:40 14 of 20",
        "The labels are tier FOG of walk.eaf.",
        "The sensor was stuck.",
        "no trembling looks like standing",
        "not a certified medical device",
        "some-board",
        built.identity,
    ):
        assert expected in text
    assert "imulated" not in text
    assert headings(built) == ["The sensor was stuck."]
    assert "cued 0 of 20 freezes" in page(replace(built, level=1)).text


def test_names_stay_text_and_the_page_loads_nothing(model):
    hostile = model(timelines=[timeline(HOSTILE)], patient=HOSTILE, warnings=(HOSTILE,))
    found, plain = page(hostile, board=HOSTILE), page(model(warnings=("a",)), board="a")
    assert found.tags == plain.tags
    assert found.text.count(HOSTILE) == 6
    assert not any({"src", "href"} & set(attributes) for _, attributes in found.tags)
    assert not re.search(r"url\(|@import|<script", report_html(hostile, PASSED))


def test_a_slower_freeze_index_is_not_recommended(model):
    slower = replace(GOOD, false_cues=2, latencies_s=(2.4,) * 15)
    assert headings(model(baseline=slower)) == []


@pytest.mark.parametrize(
    ("changes", "heading"),
    [
        ({"outcome": replace(GOOD, episodes=9, caught=9)}, "Too few freezes to judge"),
        ({"outcome": Outcome(true_negatives=9, non_freeze_s=900.0)}, "No freeze to test on"),
        ({"outcome": Outcome(9, episodes=10, caught=10)}, "Too little time to judge false cues"),
        ({"outcome": replace(GOOD, caught=13)}, "Many freezes missed"),
        ({"outcome": replace(GOOD, false_cues=21)}, "Much needless cueing"),
        ({"outcome": replace(GOOD, false_cues=1, needless_s=540.0)}, "Much needless cueing"),
        ({"everyday": (0, 5, 11, 20, 40)}, "It cues in daily life"),
        ({"stretches": (stretch(0), stretch(50, caught=6))}, "The held-out stretches disagree"),
        ({"source": {"model_labelled": True}}, "These figures mean nothing"),
        ({"auroc": 0.55}, "Poor at telling freezes apart"),
        ({"baseline": replace(GOOD, false_cues=2)}, "The classic freeze index did better"),
        ({"outcome": None}, "Not tested"),
        ({"assessment": None}, "Not tested"),
    ],
)
def test_each_weakness_is_said_plainly(model, changes, heading):
    weak = model(**{"baseline": None} | changes)
    assert headings(weak) == [heading]
    assert heading in page(weak).text


def test_warnings_come_in_order_of_harm(model):
    poor = replace(GOOD, episodes=9, caught=2, non_freeze_s=280.0)
    stored = ("A remark.", "a.csv: the shank sensor was stuck.", "It moves like one on the trunk.")
    weak = model(poor, baseline=None, auroc=0.6, warnings=stored)
    assert headings(weak) == [
        stored[2],
        "Poor at telling freezes apart",
        "Many freezes missed",
        "Much needless cueing",
        "Too few freezes to judge",
        "Too little time to judge false cues",
        stored[1],
        stored[0],
    ]
    text = page(weak).text
    assert sorted(headings(weak), key=text.index) == headings(weak)
    assert "had 4 min 40 s without freezing, and a rough estimate needs 5 min" in text


@pytest.mark.parametrize("non_freeze_s", [270.0, 299.4, 299.6, 300.0])
def test_no_warning_asks_for_what_the_test_had(model, non_freeze_s):
    assert "had 5 min without" not in page(model(replace(GOOD, non_freeze_s=non_freeze_s))).text


def test_each_figure_covers_the_time_that_its_words_say(model):
    unlabelled = replace(timeline("other.csv"), episodes=None)
    late = replace(timeline(), cues=(((9.5, 11.0), (24.0, 27.0)),) * 5)
    text = page(model(timelines=[late, unlabelled], source={"episodes": 5})).text
    assert "In 100 s of recording that was held out" in text
    assert "5 (2 tested)" in text
    assert "here 1 of them got the cue only after the freeze had ended" in text
    assert "False cues in daily life were not measured" in text


def test_a_released_model_gets_a_page_that_says_what_it_lacks(stored):
    text = page(stored("trees")).text
    assert "of the time without a freeze" in text and "trained by an earlier version" in text


def test_what_the_wearers_marks_changed_is_said_once_and_early(model):
    note = "The detector also learned from the wearer's marks."
    text = page(model(notes=("It was trained.", note))).text
    assert text.count(note) == 1 and text.index(note) < text.index("each sensitivity level")


def test_without_labels_no_cue_is_called_false(model):
    unlabelled = replace(timeline(), episodes=None, marks=(Marks((), (), 0.08),) * 5)
    found = page(model(None, [unlabelled], None, None, source={"episodes": None}))
    assert "not known. In 100 s of recording it would have given 2 cues" in found.text
    assert "no freeze labels" in found.text
    assert (len(found.bars("cue")), found.bars("false")) == (2, [])


def test_coarse_labels_simulated_data_and_a_failed_check_are_marked(model):
    untimed = replace(GOOD, latencies_s=(), already_on=0)
    assert "too coarse to time it" in page(model(untimed, source={"label_step_s": 2.0})).text
    assert "say nothing about real patients" in page(model(source={"simulated": True})).text
    failed = replace(PASSED, ok=False, failures=(Failure("target", "cortex-m4", "score"),))
    text = page(model(), failed).text
    assert "Do not use this build" in text
    assert "Passed" not in text


@pytest.mark.parametrize("start_s", [0, 1.7e9])
def test_bars_are_where_the_times_say(start_s):
    first, *others = timeline_rows([timeline(start_s=start_s)], 3)
    assert len(others) == 3
    assert [(bar.kind, bar.left, bar.width) for bar in first.freezes + first.cues] == [
        ("freeze", 10, 20),
        ("missed", 50, 10),
        ("cue", pytest.approx(13.333), 20),
        ("false", 80, 10),
    ]
    assert first.ticks[3] == (50, "0:15")


@pytest.mark.parametrize("length_s", [0.5, 31, 601, 8 * 3600, 7 * 86400, 1e11])
def test_any_length_fits_a_few_rows_and_no_time_is_lost(length_s):
    spans = ((0.0, length_s), (5 * length_s, 6 * length_s))
    rows = timeline_rows([replace(timeline(), spans=spans)], 3)
    assert len(rows) <= 13
    drawn = sum(bar.width for row in rows for bar in row.tracks)
    one_span = sum(b.width for row in rows for b in row.tracks if b.when.startswith("0:00,"))
    assert drawn == pytest.approx(2 * one_span, rel=1e-3)


def test_gait_states_are_drawn(model, stored):
    detector = stored("gait-states").detector
    names = detector.classifier.state_names
    states = tuple((i, i + 1.0, name) for i, name in enumerate(names))
    found = page(model(timelines=[replace(timeline(), states=states)], detector=detector))
    assert [len(found.bars(f"state-{i}")) for i in range(len(names))] == [1] * len(names)
    assert "Akinesia" in found.text


@pytest.mark.parametrize(("caught", "episodes"), [(0, 1), (3, 3), (17, 20)])
def test_the_range_of_freezes_caught_is_exact(caught, episodes):
    outcome = Outcome(episodes=episodes, caught=caught, non_freeze_s=3600.0)
    result = Result(outcome, measures(outcome))
    assert result.caught_range == pytest.approx(tuple(binomtest(caught, episodes).proportion_ci()))
    # With none seen, the rate at which none has a chance of 2.5%.
    assert result.false_cue_range == pytest.approx((0, 3.689), abs=1e-3)


def test_rounding_never_flatters():
    assert [words.percent(share) for share in (0, 0.004, 0.996, 1)] == ["0%", "<1%", ">99%", "100%"]
    assert words.duration(7199).split() == ["2", "h"]
    assert words.seconds(-0.04).split() == ["0.0", "s"]
    assert [words.clock(time_s) for time_s in (59.9, 3725, -5)] == ["0:59", "1:02:05", "-0:05"]


def test_hundreds_of_files_print_on_a_few_pages_that_each_name_the_patient(model, tool, tmp_path):
    timelines = [timeline(f"walk{i}.csv") for i in range(300)]
    many = model(timelines=timelines, source={"simulated": True}, patient='P"1 </style>')
    html = report_html(many, PASSED)
    assert html.count("walk299.csv") == 2
    (tmp_path / "report.html").write_text(html, encoding="utf-8")
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    flags += [f"--user-data-dir={tmp_path}/profile", "--no-pdf-header-footer"]
    for command in (
        [tool("chromium"), *flags, "--print-to-pdf=report.pdf", "report.html"],
        [tool("pdftotext"), "report.pdf"],
    ):
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=120)
    pages = ["".join(p.split()) for p in (tmp_path / "report.txt").read_text().split("\f")[:-1]]
    assert 2 <= len(pages) <= 5
    assert "17of20" in pages[0]
    assert all('SIMULATEDDATA·PatientP"1</style>' in text for text in pages)
    assert "276morerecordings" in "".join(pages)
