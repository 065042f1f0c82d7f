package dqform.display;

/** The newest readings. Readers judge their age, because the thread that makes them may be stuck in the kernel. */
final class Voltages {
    /** Long enough to ride out one lost reply and the reopening that follows it. */
    private static final long STALE_NANOS = 4_000_000_000L;

    volatile int battery1Mv;
    volatile int battery2Mv;
    volatile int supplyMv;

    private volatile long readNanos = System.nanoTime();

    void set(int battery1Mv, int battery2Mv, int supplyMv) {
        this.battery1Mv = battery1Mv;
        this.battery2Mv = battery2Mv;
        this.supplyMv = supplyMv;
        readNanos = System.nanoTime();
    }

    /** In volts, or 0. */
    double ifFresh(int millivolts) {
        return System.nanoTime() - readNanos < STALE_NANOS ? millivolts / 1000.0 : 0;
    }
}
