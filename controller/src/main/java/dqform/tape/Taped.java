package dqform.tape;

/** Something that can be sent, recorded and restored. */
public interface Taped {
    /** Passes every field through the tape, always the same ones in the same order, without allocating. */
    void tape(Tape tape);
}
