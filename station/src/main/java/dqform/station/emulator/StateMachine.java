package dqform.station.emulator;

import java.util.List;

/** The EtherCAT state machine. It refuses what ETG.1000.6 has a slave refuse, with that standard's status codes. */
final class StateMachine {
    static final int INIT = 1, PRE_OP = 2, SAFE_OP = 4, OP = 8;
    private static final int BOOT = 3, STATE_BITS = 0x0F, ERROR = 0x10, ACKNOWLEDGE = 0x10;
    private static final int INVALID_CHANGE = 0x11, UNKNOWN_STATE = 0x12, NO_BOOTSTRAP = 0x13, INVALID_MAILBOX = 0x16;
    private static final int NO_VALID_OUTPUTS = 0x19, WATCHDOG = 0x1B, INVALID_OUTPUTS = 0x1D, INVALID_INPUTS = 0x1E;
    private static final long TRANSITION_NANOS = 1_000_000, OUTPUTS_PATIENCE_NANOS = 200_000_000;

    private final Esc esc;
    private final List<Channel> channels;
    private final boolean mirrors;
    private final Tally tally;
    private int state;
    private int code;
    private int requested;
    private long waitedNanos;
    private boolean outputsSeen;

    StateMachine(Esc esc, List<Channel> channels, boolean mirrors, Tally tally) {
        this.esc = esc;
        this.channels = channels;
        this.mirrors = mirrors;
        this.tally = tally;
        reset();
    }

    void reset() {
        enter(INIT, 0);
    }

    int state() {
        return state;
    }

    void outputsArrived() {
        outputsSeen = true;
    }

    void watchdogExpired() {
        if (state == OP) enter(SAFE_OP, WATCHDOG);
    }

    /** Reacts to whatever the master has just written to the registers. */
    void afterWrite() {
        final int control = esc.takeAlControl();
        if (control >= 0 && mirrors) {
            esc.setAlStatus(control, 0);
        } else if (control >= 0) {
            request(control & STATE_BITS, (control & ACKNOWLEDGE) != 0);
        }
        final int complaint = complaintAbout(state);
        if (complaint != 0) refuse(complaint == INVALID_MAILBOX ? INIT : PRE_OP, complaint);
    }

    private void request(int target, boolean acknowledged) {
        if (acknowledged || target == INIT) enter(state, 0);
        if (code != 0 && target >= state) return;
        final int fallback = Math.min(state, SAFE_OP);
        if (target == BOOT) {
            refuse(fallback, state == INIT ? NO_BOOTSTRAP : INVALID_CHANGE);
        } else if (Integer.bitCount(target) != 1) {
            refuse(fallback, UNKNOWN_STATE);
        } else if (target > 2 * state) {
            refuse(fallback, INVALID_CHANGE);
        } else if (target <= state) {
            enter(target, code);
        } else {
            requested = target;
        }
    }

    /** Going up takes time, so a master has to poll for the result. */
    void step(long nanos) {
        if (requested == state) return;
        waitedNanos += nanos;
        if (waitedNanos < TRANSITION_NANOS) return;
        final int complaint = complaintAbout(requested);
        if (complaint != 0) {
            refuse(state, complaint);
        } else if (requested != OP || outputsSeen || channels.isEmpty()) {
            enter(requested, 0);
        } else if (waitedNanos > OUTPUTS_PATIENCE_NANOS) {
            refuse(state, NO_VALID_OUTPUTS);
        }
    }

    private int complaintAbout(int target) {
        if (channels.isEmpty() || target == INIT) return 0;
        if (!isSetUp(Channel.REQUESTS) || !isSetUp(Channel.REPLIES)) return INVALID_MAILBOX;
        if (target == PRE_OP) return 0;
        if (!isSetUp(Channel.OUTPUTS)) return INVALID_OUTPUTS;
        return isSetUp(Channel.INPUTS) ? 0 : INVALID_INPUTS;
    }

    private boolean isSetUp(int channel) {
        return esc.syncManager(channel).matches(channels.get(channel));
    }

    private void refuse(int fallback, int reason) {
        tally.count(Counter.REFUSED_SETUPS);
        enter(fallback, reason);
    }

    private void enter(int newState, int newCode) {
        state = newState;
        requested = newState;
        code = newCode;
        waitedNanos = 0;
        esc.setAlStatus(code == 0 ? state : state | ERROR, code);
        if (channels.isEmpty()) return;
        final boolean takesOutputs = state >= SAFE_OP && code == 0;
        outputsSeen &= takesOutputs;
        esc.syncManager(Channel.REQUESTS).setActive(state >= PRE_OP);
        esc.syncManager(Channel.REPLIES).setActive(state >= PRE_OP);
        esc.syncManager(Channel.OUTPUTS).setActive(takesOutputs);
        esc.syncManager(Channel.INPUTS).setActive(state >= SAFE_OP);
    }
}
