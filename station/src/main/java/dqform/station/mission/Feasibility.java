package dqform.station.mission;

import dqform.algebra.Dq;
import dqform.algebra.Poses;
import dqform.algebra.Trig;
import dqform.config.RobotFile;
import dqform.control.Grip;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What is wrong with a mission that is well written, but that its robots could not carry out. */
public final class Feasibility {
    /** The limits of a free-flying body. */
    public static final double FLYER_M_S = 2, FLYER_M_S2 = 8, FLYER_RAD_S = 4, FLYER_RAD_S2 = 16;

    /** A robot may close at most this share of its disagreement between one packet and the next. */
    private static final double MAX_SHARE_PER_PACKET = 0.2;

    private static final int MAX_PROBLEMS = 20, MAX_SAMPLES = 4000;

    private final Mission mission;
    private final List<String> problems = new ArrayList<>();

    private Feasibility(Mission mission) {
        this.mission = mission;
    }

    public static List<String> problems(Mission mission, double packetHz) {
        final Feasibility check = new Feasibility(mission);
        boolean gripping = false;
        Graph checked = null;
        for (Mission.Step step : mission.steps()) {
            gripping = step.gripper() == Grip.UNSET ? gripping : step.gripper() == Grip.CLOSED;
            if (step.graph() != checked) check.gains(step, packetHz);
            checked = step.graph();
            for (int robot = 0; robot < mission.robots().size() && check.problems.size() < MAX_PROBLEMS; robot++) {
                check.motion(step, robot, gripping).ifPresent(check.problems::add);
            }
        }
        return check.problems.stream().limit(MAX_PROBLEMS).toList();
    }

    private void gains(Mission.Step step, double packetHz) {
        int worst = 0;
        for (int robot = 0; robot < mission.robots().size(); robot++) {
            if (step.graph().row(robot).degree() > step.graph().row(worst).degree()) worst = robot;
        }
        final double sum = step.graph().row(worst).degree(), most = MAX_SHARE_PER_PACKET * packetHz;
        if (sum > most) {
            problems.add(about(
                    step,
                    worst,
                    "has weights that sum to %.1f/s, and %.0f packets a second can hold %.1f/s. Lower them",
                    sum,
                    packetHz,
                    most));
        }
    }

    private Optional<String> motion(Mission.Step step, int robot, boolean gripping) {
        final RobotFile file = mission.robots().get(robot).file();
        final double[] from = target(step, robot, -1), to = target(step, robot, step.seconds());
        final boolean jumps = Poses.distanceM(from, to) > 0.01 || Poses.angleRad(from, to) > 0.02;
        if (step.seconds() == 0 && gripping && jumps) {
            return Optional.of(about(step, robot, "cannot jump to a new pose while it grips. Give the step seconds"));
        }
        if (file == null) return mission.simulation().limits() ? flight(step, robot) : Optional.empty();
        if (!isCentreKnown()) return Optional.empty();

        final DryRun run = new DryRun(file.model());
        final Optional<String> unreachable = run.reach(to).map(why -> cannotReach(step, robot, to, why));
        if (unreachable.isPresent() || step.seconds() == 0 || run.reach(from).isPresent()) return unreachable;
        for (int sample = 0; sample * DryRun.STEP_S < step.seconds() && sample < MAX_SAMPLES; sample++) {
            final double[] next = target(step, robot, (sample + 1) * DryRun.STEP_S);
            run.follow(target(step, robot, sample * DryRun.STEP_S), next);
            if (run.wasTooFast()) return Optional.of(tooFast(step, robot));
            if (!run.isWithin(next, 5)) {
                return Optional.of(cannotReach(step, robot, next, "that is on the way, and too far"));
            }
        }
        return Optional.empty();
    }

    private Optional<String> flight(Mission.Step step, int robot) {
        final double[] velocity = new double[6];
        final double sampleS = Math.min(step.seconds() / 50, 0.25);
        for (int sample = 0; sample * sampleS < step.seconds() && sample < MAX_SAMPLES / 40; sample++) {
            Poses.velocityBetween(
                    target(step, robot, sample * sampleS),
                    target(step, robot, (sample + 1) * sampleS),
                    sampleS,
                    velocity);
            if (Trig.length(velocity[0], velocity[1], velocity[2]) > FLYER_RAD_S
                    || Trig.length(velocity[3], velocity[4], velocity[5]) > FLYER_M_S) {
                return Optional.of(tooFast(step, robot));
            }
        }
        return Optional.empty();
    }

    /** Otherwise where the team meets depends on where it starts, or on someone's hand. */
    private boolean isCentreKnown() {
        return mission.leaders().size() == 1 && !mission.leaders().get(0).follows();
    }

    private double[] target(Mission.Step step, int robot, double timeS) {
        final double[] centre = Dq.identity(), tool = new double[8];
        if (isCentreKnown()) step.moves().get(mission.robots().size()).pose(timeS, centre);
        step.moves().get(robot).pose(timeS, tool);
        Dq.mul(centre, tool, tool);
        return tool;
    }

    private String tooFast(Mission.Step step, int robot) {
        return about(
                step,
                robot,
                "cannot make this move in %s s: it is faster than the robot's limits. Give it more seconds",
                step.seconds());
    }

    private String cannotReach(Mission.Step step, int robot, double[] pose, String why) {
        return about(
                step,
                robot,
                "cannot reach a pose %.3f m above the floor and tilted by %.0f°: %s",
                Poses.z(pose),
                Math.toDegrees(Poses.tiltRad(pose)),
                why);
    }

    private String about(Mission.Step step, int robot, String format, Object... values) {
        return "step \"" + step.name() + "\": \"" + mission.name(robot) + "\" "
                + String.format(Locale.ROOT, format, values);
    }
}
