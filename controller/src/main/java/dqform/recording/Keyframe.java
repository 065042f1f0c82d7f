package dqform.recording;

import dqform.tape.Tape;
import dqform.tape.Taped;

/** The recorder's own message, which comes first in a keyframe and marks it as one. */
final class Keyframe implements Taped {
    /** The group's whole sequence number, of which MCAP's messages hold the low 32 bits. */
    long sequence;

    long droppedGroups;

    @Override
    public void tape(Tape tape) {
        sequence = tape.field("sequence", sequence);
        droppedGroups = tape.field("dropped_groups", droppedGroups);
    }
}
