package dqform.station.emulator;

import dqform.station.emulator.Variant.Trait;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;

/** A Trinamic drive's firmware, version 1.48 or 2.00: modes, ramp, commutation, watchdog and I²t protection. */
final class Drive {
    static final int STOP = 0, POSITION = 1, VELOCITY = 2;
    private static final int NO_ACTION = 3, SET_REFERENCE = 4, PWM = 5, CURRENT = 6, COMMUTATE = 7;
    private static final int HALTED = 0x10, PWM_MODE = 0x100, VELOCITY_MODE = 0x200, POSITION_MODE = 0x400;
    private static final int CURRENT_MODE = 0x800, REACHED = 0x4000, INITIALISED = 0x8000, TIMEOUT = 0x10000;
    private static final int ENCODER = 1, SPEED = 3, COMMUTATED = 15, I2T_SUM = 27, I2T_TRIPS = 28, CLEAR_I2T = 29;
    private static final int MOTOR_CURRENT = 150, SUPPLY_VOLTAGE = 151, TEMPERATURE = 152, FLAGS = 156;
    private static final int SUPPLY_CURRENT = 157, CLEAR_TIMEOUT = 158, PASSWORD = 248;
    private static final double LAG_S = 0.005, POSITION_GAIN_PER_S = 30, WIND_UP_A_PER_RPM_S = 0.1;
    private static final double REFERENCE_S = 0.003, HALL_SEARCH_S = 0.06, ROCKING_RPM = 30, FULL_PWM = 1799;

    final Axis axis;
    final Motor motor;
    final Settings settings;
    final int timeoutMs;

    private final boolean isFirmware200;
    private final boolean stopReleases;
    private final double commutationS;
    private final SplittableRandom random;
    private final Tally tally;

    private boolean powered = true;
    private long encoderOffset;
    private int mode;
    private int setPoint;
    private double inModeS;
    private double targetRpm;
    private double rampRpm;
    private double windUpA;
    private double currentA;
    private boolean pressing;
    private boolean commutated;
    private boolean rocking;
    private double commutatingS;
    private long unfedNanos;
    private boolean timedOut;
    private int faults;
    private double i2tSum;
    private int i2tTrips;
    private double coolingS;

    Drive(Axis axis, Variant variant, SplittableRandom random, Tally tally) {
        this.axis = axis;
        this.random = random;
        this.tally = tally;
        motor = new Motor(axis);
        settings = new Settings(axis, variant);
        isFirmware200 = variant.has(Trait.FIRMWARE_200);
        stopReleases = variant.has(Trait.STOP_RELEASES);
        timeoutMs = isFirmware200 ? 100 : 500;
        commutationS = isFirmware200 ? HALL_SEARCH_S : random.nextDouble(0.6, 1.1);
        restart();
        commutated = variant.has(Trait.COMMUTATED);
        if (variant.has(Trait.HOMED) && axis != Axis.WHEEL) encoderOffset = 0;
    }

    private void restart() {
        encoderOffset = random.nextInt(-1_000_000, 1_000_000);
        settings.restoreAll();
        mode = STOP;
        setPoint = 0;
        commutated = false;
        rocking = false;
        commutatingS = 0;
        timedOut = true;
        faults = 0;
    }

    boolean isPowered() {
        return powered;
    }

    void setPowered(boolean on) {
        powered = on;
        restart();
    }

    void feedWatchdog() {
        unfedNanos = 0;
    }

    boolean isStarved() {
        return unfedNanos > timeoutMs * 1_000_000L;
    }

    void latchTimeout() {
        if (!timedOut) tally.count(Counter.TIMEOUTS);
        timedOut = true;
        rocking = false;
    }

    void setFlag(DriveFlag flag, boolean on) {
        faults = on ? faults | flag.mask : faults & ~flag.mask;
        if (flag == DriveFlag.I2T) coolingS = on ? settings.value(Settings.WINDING_MS) / 1000.0 : 0;
    }

    /** Takes a mode and its set-point. They are kept during a timeout, and act as soon as the flag is cleared. */
    void command(int newMode, int value) {
        if (newMode < STOP || newMode > COMMUTATE || (isFirmware200 && (newMode == PWM || newMode == COMMUTATE))) {
            tally.count(Counter.REFUSED_COMMANDS);
        } else if (newMode != NO_ACTION) {
            if (newMode != mode) inModeS = 0;
            mode = newMode;
            setPoint = value;
            if (mode == COMMUTATE) startRocking();
        }
    }

    private void startRocking() {
        rocking = !commutated && !timedOut;
    }

    void step(long nanos) {
        final double seconds = nanos * 1e-9;
        unfedNanos += nanos;
        if (isStarved()) latchTimeout();
        inModeS += seconds;
        if (mode == SET_REFERENCE && inModeS >= REFERENCE_S) setEncoder(0);

        final boolean live = powered && (faults & DriveFlag.I2T.mask) == 0;
        final boolean commutating = live && !commutated && commutate(seconds);
        final boolean releases = !timedOut && (mode == CURRENT || (mode == STOP && stopReleases));
        final double demandA;
        if (commutating || (live && commutated && !releases)) {
            demandA = regulateSpeed(seconds);
        } else {
            demandA = live && commutated && mode == CURRENT ? setPoint / 1000.0 : 0;
            targetRpm = 0;
            rampRpm = motor.rpm();
            windUpA = 0;
        }
        currentA = clamp(demandA, settings.value(Settings.MAX_CURRENT_MA) / 1000.0);
        motor.step(currentA, seconds);

        final boolean wasPressing = pressing;
        pressing = motor.isAtStop(releases ? currentA : Math.rint(rampRpm));
        if (pressing && !wasPressing && commutated) tally.count(Counter.END_STOP_HITS);
        heat(seconds);
    }

    /** Firmware 1.48 rocks the shaft when told to; 2.00 finds a Hall edge once asked to turn. Says if under way. */
    private boolean commutate(double seconds) {
        final boolean underWay = isFirmware200 ? !timedOut && mode == VELOCITY && setPoint != 0 : rocking;
        commutatingS = underWay && !motor.isJammed() ? commutatingS + seconds : 0;
        if (commutatingS >= commutationS) {
            commutated = true;
            rocking = false;
        }
        return underWay;
    }

    /** The velocity loop follows the ramp with a first-order lag, and winds up while the shaft is blocked. */
    private double regulateSpeed(double seconds) {
        targetRpm = clamp(wantedRpm(), Motor.TOP_RPM);
        final boolean ramped = settings.value(Settings.RAMP_ON) != 0;
        final double changeRpm = targetRpm - rampRpm;
        rampRpm += ramped ? clamp(changeRpm, settings.value(Settings.RAMP_RPM_PER_S) * seconds) : changeRpm;
        final double errorRpm = rampRpm - motor.rpm();
        final boolean blocked = motor.isJammed() || motor.isAtStop(rampRpm);
        windUpA = blocked && rampRpm != 0 ? windUpA + WIND_UP_A_PER_RPM_S * errorRpm * seconds : 0;
        return motor.currentForA(errorRpm / LAG_S) + windUpA;
    }

    private double wantedRpm() {
        if (timedOut) return 0;
        if (rocking) return -ROCKING_RPM * Math.sin(2 * Math.PI * commutatingS / commutationS);
        return switch (mode) {
            case VELOCITY -> setPoint;
            case PWM -> setPoint / FULL_PWM * Motor.TOP_RPM;
            case POSITION -> {
                final double errorRpmS = ((double) setPoint - encoderTicks()) / Motor.TICKS_PER_S_PER_RPM;
                // Planning with half the ramp's deceleration leaves room for the lag.
                final double brakingRpm = Math.sqrt(settings.value(Settings.RAMP_RPM_PER_S) * Math.abs(errorRpmS));
                yield clamp(POSITION_GAIN_PER_S * errorRpmS, Math.min(brakingRpm, settings.value(Settings.TOP_RPM)));
            }
            default -> 0;
        };
    }

    private void heat(double seconds) {
        i2tSum += (currentA * currentA - i2tSum / settings.value(Settings.WINDING_MS)) * seconds * 1000;
        coolingS -= seconds;
        if (i2tSum > settings.value(Settings.I2T_LIMIT) && (faults & DriveFlag.I2T.mask) == 0) {
            setFlag(DriveFlag.I2T, true);
            i2tTrips++;
            tally.count(Counter.I2T_TRIPS);
        }
    }

    /** Wraps at 32 bits, as the drive's counter does. */
    int encoderTicks() {
        return (int) (Math.round(motor.ticks()) + encoderOffset);
    }

    private void setEncoder(int ticks) {
        encoderOffset = ticks - Math.round(motor.ticks());
    }

    private int flags() {
        final double speedRpm = Math.abs(motor.rpm());
        int flags = faults | (powered ? 0 : DriveFlag.UNDERVOLTAGE.mask) | (commutated ? INITIALISED : 0);
        if (speedRpm < settings.value(Settings.HALTED_RPM)) flags |= HALTED;
        if (timedOut) return flags | TIMEOUT | POSITION_MODE;
        final boolean reached = speedRpm <= settings.value(Settings.REACHED_RPM)
                && Math.abs((long) setPoint - encoderTicks()) <= settings.value(Settings.REACHED_TICKS);
        return switch (mode) {
            case POSITION -> flags | POSITION_MODE | (reached ? REACHED : 0);
            case VELOCITY -> flags | VELOCITY_MODE;
            case PWM -> flags | PWM_MODE;
            case CURRENT -> flags | CURRENT_MODE;
            default -> flags;
        };
    }

    /** Fills the input process data, as far as they reach. */
    void report(ByteBuffer inputs) {
        inputs.putInt(0, encoderTicks()).putInt(4, round(currentA * 1000));
        inputs.putInt(8, round(motor.rpm())).putInt(12, flags());
        if (isFirmware200) {
            inputs.putInt(16, mode == POSITION ? setPoint : encoderTicks());
            if (inputs.limit() < 32) return;
            inputs.putInt(20, round(currentA * 1000)).putInt(24, round(targetRpm));
            inputs.putInt(28, round(rampRpm));
        } else {
            inputs.putInt(16, round(motor.rpm() / Motor.TOP_RPM * FULL_PWM));
            for (int at = 20; at < inputs.limit(); at += Integer.BYTES) inputs.putInt(at, 0xDEADBEEF); // undefined
        }
    }

    /** TMCL's GAP. */
    int get(int parameter) throws Refusal {
        return switch (parameter) {
            case ENCODER -> encoderTicks();
            case SPEED -> round(motor.rpm());
            case COMMUTATED -> commutated ? 1 : 0;
            case I2T_SUM -> round(i2tSum);
            case I2T_TRIPS -> i2tTrips;
            case MOTOR_CURRENT -> round(currentA * 1000);
            case SUPPLY_CURRENT -> round(currentA * 1000 * motor.rpm() / Motor.TOP_RPM);
            case SUPPLY_VOLTAGE -> powered ? 2400 : 0;
            case TEMPERATURE -> 739; // 25 °C
            case FLAGS -> flags();
            default -> settings.get(parameter);
        };
    }

    /** TMCL's SAP. */
    void set(int parameter, int value) throws Refusal {
        switch (parameter) {
            case ENCODER -> setEncoder(value);
            case COMMUTATED -> {
                if (isFirmware200 || value != 1) throw new Refusal(Refusal.INVALID_VALUE);
                startRocking();
            }
            case CLEAR_I2T -> {
                if (coolingS <= 0) setFlag(DriveFlag.I2T, false);
            }
            case CLEAR_TIMEOUT -> {
                timedOut = false;
                feedWatchdog();
            }
            case PASSWORD -> throw new Refusal(Refusal.INVALID_VALUE);
            default -> settings.set(parameter, value);
        }
    }

    private static double clamp(double value, double limit) {
        return Math.max(-limit, Math.min(limit, value));
    }

    private static int round(double value) {
        return (int) Math.round(value);
    }
}
