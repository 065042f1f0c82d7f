package dqform.safety;

/** What a robot does about a fault, from the mildest to the gravest. Each includes those before it. */
public enum Action {
    /** Says so, and carries on. */
    WARN,
    /** Does not arm. A mission that has begun carries on. */
    REFUSE,
    /** Brakes and holds for someone else's sake, for as long as they ask. */
    WAIT,
    /** Makes the team hold too. Resumes by itself once the cause has been gone for a second, or latches if it lasts. */
    HOLD,
    /** Holds until an operator resumes. */
    LATCH
}
