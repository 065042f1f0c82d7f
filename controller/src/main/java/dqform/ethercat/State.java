package dqform.ethercat;

/** The states that a master can ask of a slave. */
public enum State {
    INIT(1),
    PRE_OP(2),
    SAFE_OP(4),
    OP(8);

    static final int ERROR = 0x10;

    final int code;

    State(int code) {
        this.code = code;
    }

    /**
     * Whether a status, or several ORed by a broadcast, shows this state and no other. The error bit is ignored, since a
     * slave with no processor mirrors the master's acknowledge bit there.
     */
    public boolean isOnly(int alStatus) {
        return (alStatus & 0x0F) == code;
    }

    @Override
    public String toString() {
        return name().replace('_', '-');
    }
}
