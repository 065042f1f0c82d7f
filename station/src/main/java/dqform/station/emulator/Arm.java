package dqform.station.emulator;

import java.util.List;

/** The arm's links: where they put the tool, and how their weight loads the joints. */
final class Arm {
    static final int JOINTS = 5;

    private static final double MOUNT_X_M = 0.167, MOUNT_Z_M = 0.140, RIGHT = Math.PI / 2;

    /** Standard Denavit-Hartenberg rows: offset of θ, d, a, α. */
    private static final double[][] LINKS = {
        {0, 0.147, 0.033, RIGHT}, {RIGHT, 0, 0.155, 0}, {0, 0, 0.135, 0}, {RIGHT, 0, 0, RIGHT}, {0, 0.218, 0, 0}
    };

    /** For links 2 to 4, the torque from its own weight and from carrying all beyond it, when it lies level. */
    private static final double[] LEVEL_TORQUE_NM = {4.4, 2.4, 1.0};

    private final List<Drive> joints;

    Arm(List<Drive> joints) {
        this.joints = joints;
    }

    void applyGravity() {
        double tiltRad = thetaRad(1) + thetaRad(2) + thetaRad(3), torqueNm = 0;
        for (int joint = 3; joint >= 1; joint--) {
            torqueNm += LEVEL_TORQUE_NM[joint - 1] * Math.sin(tiltRad);
            joints.get(joint).motor.setLoadNm(torqueNm);
            tiltRad -= thetaRad(joint);
        }
    }

    double thetaRad(int joint) {
        return joints.get(joint).motor.angleRad();
    }

    void place(double[] thetaRad) {
        for (int joint = 0; joint < JOINTS; joint++) joints.get(joint).motor.place(thetaRad[joint]);
    }

    Frame worldFromTool(Base base) {
        final Frame frame = new Frame().move(Frame.X, base.xM()).move(Frame.Y, base.yM());
        frame.turn(Frame.Z, base.headingRad()).move(Frame.X, MOUNT_X_M).move(Frame.Z, MOUNT_Z_M);
        for (int joint = 0; joint < JOINTS; joint++) {
            final double[] link = LINKS[joint];
            frame.turn(Frame.Z, thetaRad(joint) + link[0]).move(Frame.Z, link[1]);
            frame.move(Frame.X, link[2]).turn(Frame.X, link[3]);
        }
        return frame.turn(Frame.Y, -RIGHT).turn(Frame.X, Math.PI); // x = z5, y = -y5, z = x5
    }
}
