package dqform.firmware;

import dqform.control.Command;
import dqform.control.Feedback;

/** What the cycle sends its command to: the youBot, or the restraint that a timing test puts before it. */
interface Drives {
    void exchange(Command command, long deadlineNanos, Feedback feedback);
}
