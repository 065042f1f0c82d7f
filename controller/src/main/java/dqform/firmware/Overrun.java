package dqform.firmware;

import dqform.tape.Tape;
import dqform.tape.Taped;

/** A cycle that ended after the next one was due, as it is recorded. */
final class Overrun implements Taped {
    /** The parts of a cycle, in order. */
    enum Phase {
        /** From the deadline until the kernel ran the thread. */
        WAKE,
        /** Vicon's and the team's datagrams. */
        READ,
        CONTROL,
        /** Collecting the last reply, and sending. */
        BUS,
        /** The status packet and the recording. */
        PUBLISH;

        static final Phase[] ALL = values();
    }

    /** The one that took longest. */
    Phase cause = Phase.WAKE;

    final double[] phaseUs = new double[Phase.ALL.length];

    @Override
    public void tape(Tape tape) {
        cause = tape.field("cause", cause, Phase.ALL);
        tape.field("phase_us", phaseUs);
    }
}
