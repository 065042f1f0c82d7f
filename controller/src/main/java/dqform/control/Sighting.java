package dqform.control;

import dqform.algebra.Dq;
import dqform.tape.Tape;
import dqform.tape.Taped;

/** The robot's marker, as motion capture last saw it. */
public final class Sighting implements Taped {
    public final double[] worldFromMarker = Dq.identity();

    @Override
    public void tape(Tape tape) {
        tape.field("world_from_marker", worldFromMarker);
    }
}
