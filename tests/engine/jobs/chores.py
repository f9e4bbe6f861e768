"""Work for the job tests' subprocesses."""

import os
import signal
import time

from engine import InputError
from engine.jobs import Progress


def double(number, report):
    print("chatter that must not reach the replies")
    report(Progress("half way", 0.5))
    return 2 * number


def fail(how, report):
    if how == "input":
        raise InputError("corpus", "is odd", 3)
    if how == "bug":
        raise ZeroDivisionError("a bug")
    os.kill(os.getpid(), getattr(signal, how))


def linger(report):
    report(Progress(str(os.getpid()), 0))
    time.sleep(600)


class Account:
    def __init__(self, balance, report):
        self.balance = balance

    def add(self, amount, report):
        if amount < 0:
            raise InputError("amount", "is negative")
        self.balance += amount
        return self.balance
