"""Read, train and link."""

from functools import partial

from engine.aligners.model_file import check_model_path
from engine.aligners.statistical.compiling import reporting_compilation
from engine.aligners.statistical.joint.bitext import chunks_of, read_bitext
from engine.aligners.statistical.joint.first_guess import spelling_table
from engine.aligners.statistical.joint.linking import link
from engine.aligners.statistical.joint.model import Model
from engine.aligners.statistical.joint.settings import JointSettings
from engine.aligners.statistical.joint.storage import load_model, save_model
from engine.aligners.statistical.joint.training import Trainer
from engine.corpus import Corpus, LinkTable
from engine.errors import PlaitError
from engine.jobs.progress import Progress, Reporter, part_of
from engine.lexicon.dictionary_file import read_dictionary


def align(corpus: Corpus, settings: JointSettings, report: Reporter) -> LinkTable:
    check_model_path(settings.save_model, (*corpus.paths, *filter(None, [settings.dictionary])))
    if not (settings.iterations or settings.model):
        raise PlaitError("iterations must be at least 1, unless a saved model is given")
    dictionary = read_dictionary(settings.dictionary) if settings.dictionary else []
    saved = load_model(settings.model) if settings.model else None
    bitext = read_bitext(corpus, report)

    with reporting_compilation(report) as report:
        model, bitext = saved.covering(bitext) if saved else (Model.untrained(bitext), bitext)
        model, new = model.studying(bitext) if saved and settings.iterations else (model, bitext)
        rounds = settings.iterations if len(new[0].lengths) else 0
        if dictionary:
            model = model.with_dictionary(dictionary)

        def step(number: int) -> Reporter:
            return part_of(report, number / (rounds + 2), (number + 1) / (rounds + 2))

        spelling = spelling_table(
            bitext, model, settings.threads, partial(report, Progress("comparing spellings", 0.0))
        )
        if rounds:
            trainer = Trainer(chunks_of(new), model, spelling, settings.threads)
            trainer.guess(new, step(0))
            for number in range(1, rounds + 1):
                trainer.round(f"HMM {number}/{rounds}", step(number))
            model = trainer.model
            del trainer
        if settings.save_model:
            save_model(settings.save_model, model)
        return link(chunks_of(bitext), model, spelling, settings.threshold, settings.threads, step(rounds + 1))
