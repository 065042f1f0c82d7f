package dqform.station.emulator;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Two fingers on stepper motors. They count steps and measure nothing, so a blocked finger still arrives. */
final class Gripper {
    static final int TARGET = 0, POSITION = 1;
    private static final int VELOCITY = 3, TOP_SPEED = 4, ACCELERATION = 5, CURRENT = 6, REACHED = 8;
    private static final int STALL_FILTER = 173, STALL_THRESHOLD = 174, LOAD = 206, FLAGS = 208, STANDSTILL = 0x80;
    private static final double OPEN_STEPS = -66_000, TRAVEL_M = 0.0115, STEPS_PER_S = 33_000;

    private final List<Finger> fingers;

    /** Calibration leaves a gripper closed. Otherwise it is part open, and its counts are zero all the same. */
    Gripper(boolean calibrated, SplittableRandom random) {
        final double steps = calibrated ? 0 : OPEN_STEPS * random.nextDouble(0.2, 0.8);
        fingers = List.of(new Finger(steps), new Finger(steps));
    }

    Finger finger(int motor) throws Refusal {
        if (motor >= fingers.size()) throw new Refusal(Refusal.INVALID_VALUE);
        return fingers.get(motor);
    }

    void step(double seconds) {
        fingers.get(0).step(seconds);
        fingers.get(1).step(seconds);
    }

    /** The fingers lock where they are, and the counts are lost. */
    void restart() {
        for (Finger finger : fingers) finger.recount(0);
    }

    double gapM() {
        return Math.abs(fingers.get(0).trueSteps + fingers.get(1).trueSteps) / -OPEN_STEPS * TRAVEL_M;
    }

    boolean isMoving() {
        return fingers.get(0).moving || fingers.get(1).moving;
    }

    static final class Finger {
        /** These can be read and written, and change nothing. */
        private final Map<Integer, Integer> settings = new HashMap<>(
                Map.of(TOP_SPEED, 1000, ACCELERATION, 1000, CURRENT, 128, STALL_FILTER, 0, STALL_THRESHOLD, 0));

        private double trueSteps;
        private double countedSteps;
        private int targetSteps;
        private boolean moving;

        private Finger(double trueSteps) {
            this.trueSteps = trueSteps;
        }

        private void step(double seconds) {
            final double remaining = targetSteps - countedSteps, reach = STEPS_PER_S * seconds, before = trueSteps;
            final double steps = Math.max(-reach, Math.min(reach, remaining));
            countedSteps = steps == remaining ? targetSteps : countedSteps + steps;
            trueSteps = Math.max(OPEN_STEPS, Math.min(0, trueSteps + steps));
            moving = trueSteps != before;
        }

        private void recount(int steps) {
            countedSteps = steps;
            targetSteps = steps;
        }

        int get(int parameter) throws Refusal {
            final boolean arrived = countedSteps == targetSteps;
            return switch (parameter) {
                case TARGET -> targetSteps;
                case POSITION -> (int) Math.round(countedSteps);
                case VELOCITY -> (int) Math.signum(targetSteps - countedSteps) * setting(TOP_SPEED);
                case REACHED -> arrived ? 1 : 0;
                case LOAD -> 0;
                case FLAGS -> arrived ? STANDSTILL : 0;
                default -> setting(parameter);
            };
        }

        private int setting(int parameter) throws Refusal {
            final Integer value = settings.get(parameter);
            if (value == null) throw new Refusal(Refusal.WRONG_TYPE);
            return value;
        }

        void set(int parameter, int value) throws Refusal {
            if (parameter == TARGET) {
                targetSteps = value;
            } else if (parameter == POSITION) {
                recount(value);
            } else if (settings.replace(parameter, value) == null) {
                throw new Refusal(Refusal.WRONG_TYPE);
            }
        }
    }
}
