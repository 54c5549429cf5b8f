import sys
from argparse import ArgumentParser, Namespace

from fogsmith.cli.printing import progress
from fogsmith.cli.reading import add_reading_arguments, read_options
from fogsmith.cli.training import add_training_arguments, train_options


def add_study_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "study", metavar="STUDY", help="a folder with a sub-folder per patient, or a known data set"
    )
    add("--jobs", type=int, metavar="N", help="processes at once; default: one for each core")
    add_training_arguments(parser)
    add_reading_arguments(parser)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--split",
        choices=("subject", "time", "kfold"),
        help="subject (default): leave one patient out; time: each patient's first half to the "
        "second; kfold: five blocks of each patient's time",
    )
    parser.add_argument(
        "--model",
        metavar="MODEL.json|shipped",
        help="train nothing, and judge this model or the shipped one",
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("-o", "--output", metavar="DIR", help="write the JSON and the plots here")
    add_study_arguments(parser)


def run(args: Namespace) -> int:
    from fogsmith.report.summary import evaluation_text
    from fogsmith.workflows.evaluate import SHIPPED, evaluate
    from fogsmith.workflows.models import load_model

    if args.level is None and args.model not in (None, SHIPPED):
        args.level = load_model(args.model).level
    evaluation = evaluate(
        args.study,
        args.output,
        method=args.method,
        split=args.split,
        model=args.model,
        options=train_options(args),
        reading=read_options(args),
        jobs=args.jobs,
        progress=progress,
    )
    if args.json:
        for each in evaluation.left_out:
            progress(f"left out: {each.patient}: {each.reason}")
    sys.stdout.write(evaluation.to_json() if args.json else evaluation_text(evaluation))
    return 0
