package dqform.control;

/** A gripper's state, as wanted or as reached. */
public enum Grip {
    /** As an order: leave the fingers alone. As a report: moving, or not known. */
    UNSET,
    OPEN,
    CLOSED;

    static final Grip[] ALL = values();
}
