package dqform.control;

import static dqform.kinematics.WholeBody.ARM;

import dqform.algebra.Dq;
import dqform.algebra.Trig;
import dqform.kinematics.WholeBody;
import dqform.safety.Fault;
import dqform.safety.Supervisor;
import dqform.tape.Tape;
import java.util.Arrays;

/** An arm on a holonomic base. Rates are worked out in the world's frame, and turned into the base's at the gate. */
public final class MobileManipulator implements Body {
    /** An arm with every joint this near to the ready posture is at work, and may be holding something. */
    private static final double WORKING_RAD = 1.3;

    private static final double ARRIVED_RAD = 0.02, FENCE_SLACK_M = 0.03, CREEP_SHARE = 0.5;

    private final Model model;
    private final double poseTimeoutS;
    private final WholeBody body;
    private final BaseEstimator estimator;
    private final RateSolver solver;
    private final Traffic traffic;
    private final Hindrance hindrance = new Hindrance();
    private final Servo servo;
    private final RateGate gate;
    private final double[] q, sentInWorld, wanted;
    private double dtS, poseAgeS;
    /** In the middle of a move to the ready posture; or past it, on the way to the folded one. */
    private boolean unfolding, folding;
    /** How far outside the arena an operator has allowed the robot to be. It shrinks as the robot comes back. */
    private double pardonedM;

    public MobileManipulator(Model model, Tolerances tolerances) {
        this.model = model;
        poseTimeoutS = tolerances.poseS();
        final int n = ARM + model.geometry().joints();
        body = new WholeBody(model.geometry());
        estimator = new BaseEstimator(model.baseFromMarker(), poseTimeoutS);
        solver = new RateSolver(model, body);
        traffic = new Traffic(model, body);
        servo = new Servo(n);
        gate = new RateGate(model.limits(), n);
        q = new double[n];
        sentInWorld = new double[n];
        wanted = new double[n];
    }

    /** The estimated x, y and heading, then the joint angles. The array is live. */
    public double[] configuration() {
        return q;
    }

    @Override
    public int rates() {
        return q.length;
    }

    @Override
    public void observe(Inputs inputs, double dtS, boolean armed, Supervisor supervisor) {
        this.dtS = dtS;
        if (!armed) estimator.trustNext();
        estimator.update(inputs, dtS, gate.sent, supervisor);
        poseAgeS = estimator.ageS(inputs.timeS);
        System.arraycopy(estimator.pose, 0, q, 0, ARM);
        System.arraycopy(inputs.drives.jointRad, 0, q, ARM, q.length - ARM);
        body.update(q);

        Dq.copy(gate.sent, sentInWorld);
        turn(q[2], sentInWorld);
        // An idle base may be pushed about, and drives that are starting move on their own.
        if (inputs.drives.stage != Feedback.Stage.READY) servo.release();
        servo.observe(q, armed ? 0 : ARM, inputs.drives.answered, sentInWorld, dtS, supervisor);

        if (armed && isLocated()) {
            final double outsideM = traffic.outsideM(inputs.orders.message, q);
            pardonedM = Math.max(0, Math.min(pardonedM, outsideM + FENCE_SLACK_M));
            supervisor.raiseAbove(Fault.GEOFENCE, outsideM, pardonedM, 0);
        }
    }

    @Override
    public boolean isLocated() {
        return poseAgeS <= poseTimeoutS;
    }

    @Override
    public double[] worldFromTool() {
        return body.worldFromTool;
    }

    @Override
    public double poseAgeS() {
        return poseAgeS;
    }

    @Override
    public boolean unfold(Inputs inputs, Supervisor supervisor, double[] rate) {
        folding = false;
        unfolding = furthestRad(model.readyRad()) > (unfolding ? ARRIVED_RAD : WORKING_RAD);
        if (!unfolding) return true;
        moveJoints(model.readyRad(), wanted);
        Dq.copy(wanted, rate);
        hindrance.begin();
        traffic.steer(inputs, q, sentInWorld, false, hindrance, rate);
        final double speed = model.limits().speedShare(wanted);
        final double kept = Math.abs(rate[furthest(model.readyRad())] / wanted[furthest(model.readyRad())]);
        hindrance.weigh(body.worldFromTool, speed, speed * (1 - kept), false, dtS, supervisor);
        return false;
    }

    @Override
    public boolean fold(double[] rate) {
        // Only the line between the two postures is known to be free, so an arm at work goes by way of the ready one.
        unfolding = false;
        final double fromReadyRad = furthestRad(model.readyRad());
        folding |= fromReadyRad < ARRIVED_RAD || fromReadyRad > WORKING_RAD;
        if (folding && furthestRad(model.foldedRad()) < ARRIVED_RAD) {
            folding = false;
            return true;
        }
        moveJoints(folding ? model.foldedRad() : model.readyRad(), rate);
        return false;
    }

    @Override
    public void creep(double[] velocity, double[] rate) {
        System.arraycopy(velocity, 0, rate, 0, ARM);
        Dq.scale(1 / Math.max(1, model.limits().speedShare(rate) / CREEP_SHARE), rate, rate);
        turn(q[2], rate);
    }

    private int furthest(double[] postureRad) {
        int furthest = ARM;
        for (int i = ARM; i < q.length; i++) {
            if (Math.abs(postureRad[i - ARM] - q[i]) > Math.abs(postureRad[furthest - ARM] - q[furthest])) furthest = i;
        }
        return furthest;
    }

    private double furthestRad(double[] postureRad) {
        final int i = furthest(postureRad);
        return Math.abs(postureRad[i - ARM] - q[i]);
    }

    /** Along the straight line in joint space. */
    private void moveJoints(double[] postureRad, double[] rate) {
        final Limits limits = model.limits();
        final double leftRad = furthestRad(postureRad);
        final double perS = Math.min(limits.jointRadS(), Limits.approach(leftRad, limits.jointRadS2())) / leftRad;
        for (int i = ARM; i < q.length; i++) {
            rate[i] = perS * (postureRad[i - ARM] - q[i]);
        }
    }

    @Override
    public void follow(Inputs inputs, double[] u, boolean gripping, Supervisor supervisor, double[] rate) {
        hindrance.begin();
        solver.solve(q, u, hindrance, rate);
        traffic.steer(inputs, q, sentInWorld, !gripping, hindrance, rate);
        hindrance.weigh(body.worldFromTool, solver.wanted(), solver.shortfall(rate), gripping, dtS, supervisor);
    }

    @Override
    public void enforce(double dtS, boolean moving, double[] rate) {
        if (moving) {
            servo.correct(rate);
        } else {
            servo.release();
            hindrance.forget();
        }
        turn(-q[2], rate);
        gate.enforce(q, dtS, rate);
    }

    /** Turns the base's velocity about the vertical. */
    private static void turn(double angleRad, double[] rate) {
        final double c = Trig.cos(angleRad), s = Trig.sin(angleRad), x = rate[0], y = rate[1];
        rate[0] = c * x - s * y;
        rate[1] = s * x + c * y;
    }

    @Override
    public void halt() {
        Arrays.fill(gate.sent, 0);
    }

    @Override
    public void resume() {
        estimator.trustNext();
        pardonedM = Double.MAX_VALUE;
    }

    @Override
    public void describe(Status status) {
        traffic.place(q, sentInWorld);
        Dq.copy(traffic.discs, status.discs);
        status.discNumbers = isLocated() ? status.discs.length : 0;
    }

    @Override
    public void tape(Tape tape) {
        estimator.tape(tape);
        hindrance.tape(tape);
        servo.tape(tape);
        tape.field("sent_rate", gate.sent);
        unfolding = tape.field("unfolding", unfolding);
        folding = tape.field("folding", folding);
        pardonedM = tape.field("pardoned_m", pardonedM);
    }
}
