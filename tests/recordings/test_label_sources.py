"""Labels come from the label's own column or tier, in the unit and the rows that the file has."""

import numpy as np
import pytest

from recordings.test_labels import UNLABELLED, eaf, label_refusal, labelled, marked
from recordings.walks import (
    EPISODES,
    FROZEN,
    NAMES,
    TIME,
    assert_is_the_walk,
    has_note,
    motion,
    read,
    refusal,
    rows,
    text,
)

BY_TIER = "Begin Time - ss.msec\tEnd Time - ss.msec\tNOTES\tFOG_Trigger\tFOG_Type\ttask\tsync\n"
TASK = "0.0\t1.0\t\t\t\t\tFOG\n0.0\t19.5\t\t\t\tFOG_Circuit\t\n2.0\t3.0\tFOG earlier\t\t\t\t\n"
BORIS = (
    "Observation id,Description,Total length,Subject,Behavior,Behavioral category,Behavior type,"
    "Start (s),Stop (s),Duration (s),Comment start,Comment stop\n"
)
EVENTS = [(6, "FOG", "START"), (7, "turning", "START"), (9.5, "FOG", "STOP")]
EVENTS += [(12, "turning", "STOP"), (13, "door", "POINT"), (14.25, "FOG", "START")]
EVENTS += [(17, "FOG", "STOP")]


def lines(form, entries):
    return "".join(form.format(*entry) + "\n" for entry in entries)


MIXED = [(0, 6, "walking"), *marked("FOG"), (10, 12, "turning")]
FREEZES = {
    "a tier beside a task": eaf(Task=[(0, 19, "FOG circuit")], Events=marked("FOG")),
    "a tier named for a task": eaf(FOG_task=[(0, 19, "figure 8")], FOG=marked("")),
    "a tier of comments": eaf(FOG_comments=[(1, 2, "FOG")], FOG_Type=marked("shuffling")),
    "a trial's tier": eaf(FOG_trial2=marked(""), Task=[(0, 19, "walk")]),
    "an empty aspect": eaf(FOG_Trigger=[], FOG_Type=marked("Trembling")),
    "nothing disputed": eaf(FOG_agreed_Type=marked("Trembling"), FOG_disagreed_Type=[]),
    "columns for tiers": BY_TIER + TASK + lines("{}\t{}\t\tFOG_Spin\tShuffling\t\t", EPISODES),
    "a task among the labels": "start,end,label\n0,19,FOG provocation\n"
    + lines("{},{},FOG", EPISODES),
    "a description": "start,end,description,label\n" + lines("{},{},FOG visit,{}", MIXED),
    "a comment": "start,end,comment,event\n" + lines("{},{},FOG,{}", MIXED),
    "an activity": "start,end,activity,label\n" + lines("{},{},FOG,{}", MIXED),
    "only a description": "onset,offset,description\n" + lines("{},{},{}", MIXED),
    "a column of any name": "start,end,was\n" + lines("{},{},{}", MIXED),
    "two columns that agree": "start,end,event,type\n" + lines("{},{},FOG,akinesia", EPISODES),
    "boris": BORIS + lines("a,FOG provocation,20,p1,{2},FOG,STATE,{0},{1},1,FOG,", MIXED),
    "boris, old events": "Observation id,a,,\n,,,\nTime offset (s),0.0,,\n,,,\n"
    "Time,Total length,Behavior,Status\n" + lines("{},20.0,{},{}", EVENTS),
    "boris, new events": "Observation date\tDescription\tTime offset (s)\tTotal duration\t"
    "Behavior\tBehavior type\tTime\tImage index\n"
    + lines("2020-01-01 10:00:00\tFOG\t0\t20\t{1}\t{2}\t{0}\tNA", EVENTS),
    "edges in the label": "time,event\n" + lines("{},{}_{}", EVENTS).replace("door_POINT", "door"),
    "touching freezes": "Time,Behavior,Status\n6,FOG,START\n8,FOG,START\n8,FOG,STOP\n"
    "9.5,FOG,STOP\n14.25,FOG,START\n17,FOG,STOP\n",
    "edges alone": "time (ms),fog\n6000,start\n9500,end\n14250,start\n17000,end\n",
    "milliseconds unsaid": "start,end\n6000,9500\n14250,17000\n",
    "milliseconds, no header": "6000\t9500\n14250\t17000\n",
    "milliseconds by tier": "Begin Time\tEnd Time\tTier\tAnnotation\n0\t19000\ttask\tFOG course\n"
    "6000\t9500\tFOG_Type\tTrembling\n14250\t17000\tFOG_Type\tShuffling\n",
    "several files' tiers": BY_TIER.replace("\n", "\tFile\n")
    + "1.0\t2.0\t\t\tAkinesia\t\t\tFOG_b.eaf\n0.0\t19.0\t\t\t\tcourse\t\twalk.eaf\n"
    + lines("{}\t{}\t\t\tShuffling\t\t\twalk.eaf", EPISODES),
    "a task beside each freeze": "start,end,task\n" + lines("{},{},turning", EPISODES),
    "freezes with details": "start,end,label\n6,9.5,FOG at the lift\n14.25,17,severe FOG (turn)\n",
    "a column for the group": "start,end,FOG_group,label\n" + lines("{},{},1,{}", MIXED),
    "a row of the type task": "start,end,event_type,event_name\n0,19,task,FOG\n"
    + lines("{},{},symptom,FOG", EPISODES),
    "a code among unknown ones": "start,end,code\n0,6,door\n" + lines("{},{},FOG", EPISODES),
    "normal gait in the freezes' tier": eaf(FOG=[(0, 6, "normal"), *marked("FOG")]),
    "edges with words of their own": "Time,Behavior,Event_Type\n" + lines("{},{},State {}", EVENTS),
    "a duration in the start's unit": "onset_ms,duration\n6000,3500\n14250,2750\n",
    "a gait state on each row": "time,fog,state\n"
    + lines("{},{},walking", zip(TIME, FROZEN, strict=True)),
    "bids": "onset,duration,trial_type,task\n0,6,walk,FOG\n6,3.5,FOG,FOG\n14.25,2.75,FOG,FOG\n",
    "kaggle": "Id,Init,Completion,Type\nb,1,2,Turn\n" + lines("walk,{},{},Turn", EPISODES),
    "a task without a freeze": "task,start,end,FOG start,FOG end\nTUG,0,5,,\n"
    + lines("turn,5,19,{},{}", EPISODES),
    "two clocks": "start,end,start_video,end_video\n6,9.5,106,109.5\n14.25,17,114.25,117\n",
    "trials, one after another": "trial,start,end\n1,6,9.5\n2,14.25,17\n",
    "trials named for their files": "trial,start,end\n"
    + lines("walk,{},{}", EPISODES)
    + "walk2,5,7\n",
    "a freeze in a task": "start,end,label\n6,9.5,FOG in the test\n14.25,17,FOG dual task\n",
    "an empty tier for doubts": eaf(FOG=marked("FOG"), FOG_unsure=[]),
    "a severity from 0": "start,end,label,FOG severity\n6,9.5,FOG,0\n14.25,17,FOG,1\n",
    "numbered freezes": "FOG #,fog_id,start,end\n1,0,6,9.5\n2,1,14.25,17\n",
    "merged cells": "file,start,end\nWalk.MP4,6,9.5\n,14.25,17\nother,1,2\n,3,4\n",
    "grouped milliseconds": 'start (ms),end (ms)\n"6,000","9,500"\n"14,250","17,000"\n',
    "this file's rows": "file,rater,start,end\nb.csv,A,1,2\n" + lines("walk.csv,A,{},{}", EPISODES),
}


@pytest.mark.parametrize("form", FREEZES)
def test_only_the_labels_own_entries_are_freezes(tmp_path, form):
    assert_is_the_walk(labelled(tmp_path, FREEZES[form]))


NONE = {
    "columns for tiers": (BY_TIER + TASK, {}),
    "a chosen column": (BY_TIER + TASK, {"label_tiers": "FOG_Type"}),
    "eaf": (eaf(FOG=[], Task=[(0, 19, "FOG_Circuit")], marker=[(0, 1, "FOG")]), {}),
    "a chosen rater": (eaf(A=marked("FOG"), B=[(0, 19, "walking")]), {"label_tiers": "B"}),
    "boris": (BORIS + "a,FOG provocation,20,p1,walking,,STATE,0,19,19,,\n", {}),
    "a file named for freezing": (
        BY_TIER.replace("\n", "\tFile\n") + TASK.replace("\n", "\tFOG.eaf\n"),
        {},
    ),
    "said in words": (eaf(FOG=[(0, 19, "none observed")]), {}),
    "absent": (eaf(FOG=[(0, 9, "absent")]), {}),
    "a column of flags": ("start,end,fog\n0,19,walking\n", {}),
}


@pytest.mark.parametrize("form", NONE)
def test_a_rater_who_saw_no_freeze_gives_none(tmp_path, form):
    recording = labelled(tmp_path, NONE[form][0], **NONE[form][1])
    assert recording.episodes.shape == (0, 2)
    assert "no freeze is marked" in recording.label_source


@pytest.mark.parametrize(
    ("labels", "right", "other"),
    [
        (eaf(FOG_Anna=marked(""), FOG_Ben=[]), "FOG_Anna", "FOG_Ben"),
        (eaf(rater1=marked("FOG"), rater2=[(0, 9, "walk")]), "rater1", "rater2"),
        (eaf(FOG=[], default=marked("FOG")), "default", "FOG"),
        (eaf(FOG_agreed=[], FOG_disagreed=marked("")), "FOG_disagreed", "FOG_agreed"),
        ("rater,start,end,label\nB,0,9,walk\n" + lines("A,{},{},FOG", EPISODES), "A", "B"),
        ("file,start,end,label\nb,0,9,walk\n" + lines("a,{},{},FOG", EPISODES), "a", "b"),
        ("coder,start,end\nB,1,2\n" + lines("A,{},{}", EPISODES), "A", "B"),
        ("medication,start,end\nON,5,7\n" + lines("OFF,{},{}", EPISODES), "OFF", "ON"),
        (BORIS + "b,,20,p1,FOG,,,1,2\n" + lines("a,,20,p1,FOG,,,{},{}", EPISODES), "a", "b"),
        ("start_A,end_A,start_B,end_B\n" + lines("{},{},1,2", EPISODES), "start_A", "start_B"),
        ("start,end,by\n" + lines("{},{},A", EPISODES) + "7,10,B\n", "A", "B"),
        ("start,end,rater1,rater2\n1,2,0,1\n" + lines("{},{},1,1", EPISODES), "rater1", "rater2"),
        ("start,end,label,type\n1,2,walk,FOG\n" + lines("{},{},FOG,", EPISODES), "label", "type"),
    ],
    ids=range(13),
)
def test_two_readings_are_both_named_with_the_flag_that_chooses(tmp_path, labels, right, other):
    message = label_refusal(tmp_path, labels)
    assert all(words in message for words in (repr(right), repr(other), "--label-tier"))
    assert_is_the_walk(labelled(tmp_path, labels, label_tiers=right))


def test_one_of_two_raters_columns_in_a_label_file_can_be_chosen(tmp_path):
    sheet = text(
        rows(acc=None, gyro=None, freeze=np.c_[FROZEN, 0 * FROZEN]), ["t", "FOG A", "FOG B"]
    )
    assert "--label-tier 'FOG A'" in label_refusal(tmp_path, sheet)
    assert_is_the_walk(labelled(tmp_path, sheet, label_tiers="FOG A"))


def test_disputed_freezes_alone_are_a_question(tmp_path):
    assert "doubtful" in label_refusal(tmp_path, eaf(FOG_disagreed=marked("")))
    assert_is_the_walk(
        labelled(tmp_path, eaf(FOG_disagreed=marked("")), label_tiers="FOG_disagreed")
    )


def test_a_tasks_times_show_that_early_freezes_may_be_milliseconds(tmp_path):
    assert "--label-unit" in label_refusal(tmp_path, "start,end,label\n0,19000,walk\n5,18,FOG\n")


def test_a_list_of_short_tasks_is_a_question(tmp_path):
    assert "tasks or freezes" in label_refusal(tmp_path, "task,start,end\nrise,1,3\nturn,6,9\n")


def test_a_row_with_room_for_several_freezes(tmp_path):
    sheet = "FOG1 start,FOG1 end,FOG2 start,FOG2 end\n6,9.5,,\n,,14.25,17\n"
    assert "repeat that option" in label_refusal(tmp_path, sheet)
    assert_is_the_walk(labelled(tmp_path, sheet, label_tiers=["FOG1 start", "FOG2 start"]))


@pytest.mark.parametrize(
    ("column", "other", "word"),
    [
        ("task", "TUG", "spin"),
        ("Number of FOG", "0", "1"),
        ("FOG duration", "0", "3"),
        ("code", "1", "3"),
        ("activity", "1", "3"),
        ("type", "walking", "turn"),
        ("activity", "walking", "turn"),
        ("comment", "walking", "FOG"),
    ],
)
def test_rows_that_are_not_all_freezes_need_the_word(tmp_path, column, other, word):
    sheet = f"start,end,{column}\n0,6,{other}\n" + lines(f"{{}},{{}},{word}", EPISODES)
    assert "--freeze-word" in label_refusal(tmp_path, sheet)
    assert_is_the_walk(labelled(tmp_path, sheet, freeze_words=word))


@pytest.mark.parametrize("step_s", [0.25, 1.0])
def test_labels_at_a_slow_pace_keep_their_step(tmp_path, step_s):
    marks = [(time_s, int(6 <= time_s < 9)) for time_s in np.arange(0, 20, step_s)]
    recording = labelled(tmp_path, "time,FOG\n" + lines("{:g},{}", marks))
    assert (recording.episodes.tolist(), recording.label_step_s) == ([[6, 9]], step_s)


@pytest.mark.parametrize(
    "labels",
    [
        "start,end,task\n0,19,FOG_Circuit\n",
        eaf(Task=[(0, 19, "FOG")]),
        eaf(lslevent=[(0, 1, "FOG")], gait=[(5, 6, "sets off")]),
    ],
    ids=range(3),
)
def test_tasks_alone_are_no_labels(tmp_path, labels):
    assert "no label names a freeze" in label_refusal(tmp_path, labels)


@pytest.mark.parametrize("task", ["FOG_Ziegler", "FOG walk", "Freezing maze", "FOG block 2"])
def test_an_unknown_word_beside_fog_is_a_question(tmp_path, task):
    sheet = f"start,end,label\n0,19,{task}\n" + lines("{},{},FOG", EPISODES)
    assert f"{task!r} may or may not be a freeze" in label_refusal(tmp_path, sheet)
    assert_is_the_walk(labelled(tmp_path, sheet, freeze_words="FOG"))


def test_walking_beside_plain_freezes_in_their_tier_is_a_question(tmp_path):
    assert "'walking' may or may not" in label_refusal(tmp_path, eaf(FOG=MIXED))
    assert_is_the_walk(labelled(tmp_path, eaf(FOG=MIXED), freeze_words="FOG"))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("task_start,task_end,task", "TUG"),
        ("trial start,trial end,fog_present", "yes"),
        ("start,end,what", "walking"),
        ("start,end,comment", "no freezing seen"),
    ],
)
def test_rows_that_could_be_tasks_are_a_question(tmp_path, header, cell):
    body = lines(f"{{}},{{}},{cell}", EPISODES)
    assert "'FOG start' and 'FOG end'" in label_refusal(tmp_path, f"{header}\n{body}")
    assert_is_the_walk(labelled(tmp_path, f"FOG start,FOG end,{header.split(',')[2]}\n{body}"))


def test_moments_are_not_taken_for_samples_in_milliseconds(tmp_path):
    assert "marks moments" in label_refusal(tmp_path, "time,event\n6,FOG\n14.25,FOG\n")
    edges = "time,event\n" + lines("{},FOG start\n{},FOG end", EPISODES)
    assert_is_the_walk(labelled(tmp_path, edges))


@pytest.mark.parametrize(
    ("labels", "word"),
    [
        (eaf(Phase=[(0, 19, "FOG")]), "FOG"),
        (eaf(FOG=[(0, 19, "n/a")]), "n/a"),
        ("Walk\t\t0\t19\t19\tFOG\n", "FOG"),
    ],
    ids=range(3),
)
def test_what_fills_the_recording_is_a_question_unless_plainly_a_freeze(tmp_path, labels, word):
    assert "fills the recording" in label_refusal(tmp_path, labels)
    recording = labelled(tmp_path, labels, freeze_words=word)
    assert recording.episodes.tolist() == [[0, 19]]
    assert has_note(recording, "no task's name")
    assert labelled(tmp_path, eaf(FOG=[(0, 19, "FOG_Gate")])).episodes.tolist() == [[0, 19]]
    assert not has_note(labelled(tmp_path, eaf(Phase=marked("FOG"))), "no task's name")


def test_times_that_fit_in_two_units_need_the_unit(tmp_path):
    time_s = np.arange(9000) / 5
    walk = text(rows(time_s, motion(time_s / 9)[:, :3].round(3), None, None), NAMES[:4])
    assert "--label-unit s or --label-unit ms" in label_refusal(tmp_path, "500,1700\n", walk)
    for unit, episode in (("s", [500, 1700]), ("ms", [0.5, 1.7])):
        assert labelled(tmp_path, "500,1700\n", walk, label_unit=unit).episodes.tolist() == [
            episode
        ]


@pytest.mark.parametrize("dropped", [0, 2, 6])
def test_a_start_or_a_stop_alone_is_refused(tmp_path, dropped):
    sheet = "Time,Behavior,Status\n" + lines("{},{},{}", EVENTS[:dropped] + EVENTS[dropped + 1 :])
    assert "no time for its start or its end" in label_refusal(tmp_path, sheet)


def test_a_recordings_column_may_mark_only_the_edges(tmp_path):
    cells = np.array(["", "FOG start", "FOG end"])[np.diff(FROZEN, prepend=0)]
    assert_is_the_walk(read(tmp_path, text(rows(freeze=cells), [*NAMES[:7], "event"])))
    cells[-200:] = ""
    assert "no start or stop" in refusal(tmp_path, text(rows(freeze=cells), [*NAMES[:7], "event"]))


@pytest.mark.parametrize(("name", "word"), [("fog_task", "1"), ("activity", "FOG circuit")])
def test_a_recordings_task_column_is_no_label(tmp_path, name, word):
    assert (
        read(tmp_path, text(rows(freeze=[word] * len(TIME)), [*NAMES[:7], name])).episodes is None
    )


def test_it_says_what_it_took(tmp_path, cli):
    assert read(tmp_path, text()).label_source == (
        "The labels are column 'freeze' of walk.csv, where '1' is a freeze."
    )
    told = labelled(tmp_path, FREEZES["a tier of comments"]).label_source
    assert told == "The labels are tier 'FOG_Type' of video.txt, where 'shuffling' is a freeze."
    assert told in cli("inspect", tmp_path / "walk.csv", "--labels", tmp_path / "video.txt")[1]
    assert read(tmp_path, UNLABELLED).label_source == ""


def test_a_detectors_proposals_are_model_labelled_until_they_are_changed(tmp_path):
    def proposed(entries, listing="6000-9500 14250-17000"):
        header = f'><PROPERTY NAME="fogsmith:proposals">{listing}</PROPERTY></HEADER><TIME_ORDER>'
        # This clock starts so near zero that other labels would fit it in two ways.
        walk = text(rows(TIME + 2, freeze=None), NAMES[:7])
        return labelled(tmp_path, eaf(FOG=entries).replace("/><TIME_ORDER>", header), walk)

    unchanged, edited = proposed(marked("FOG")), proposed([(6, 9.5, "FOG"), (14, 17, "FOG")])
    assert_is_the_walk(unchanged, zero_s=2)
    assert (unchanged.model_labelled, edited.model_labelled) == (True, False)
    assert "model-labelled" in unchanged.label_source
    assert "1 of the 2 are a detector's proposals" in edited.label_source
    assert proposed([], "none").model_labelled


def test_activities_are_kept_through_a_crop(tmp_path):
    cells = np.c_[FROZEN, np.where(TIME < 5, "sitting", "walking")]
    recording = read(tmp_path, text(rows(freeze=cells), [*NAMES, "activity"]))
    assert recording.activities == ((0, 5, "sitting"), (5, 20, "walking"))
    assert recording.crop(6, 9).activities == ((6, 9, "walking"),)
