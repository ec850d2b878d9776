// @module-tag slow
// Method handles and method types as constants, which javac never loads.

import { delimiter } from "node:path";
import { compileJava, java } from "../support/jdk.ts";
import { peer } from "../support/peer.ts";
import { succeed } from "../support/process.ts";
import { axtBuild, defaultBuild, expectSameAsJava } from "./compare.ts";

const asm = peer("/usr/share/java/asm.jar", "libasm-java");

/** Writes the class Constants, whose main method passes a constant of each kind to `Target.show`. */
const GENERATOR = `
  import org.objectweb.asm.*;
  public class Generator implements Opcodes {
    public static void main(String[] args) throws Exception {
      Object[] constants = {
        Type.getMethodType("(J[LTarget;)V"),
        new Handle(H_GETFIELD, "Target", "size", "I", false),
        new Handle(H_PUTSTATIC, "Target", "last", "LTarget;", false),
        new Handle(H_GETSTATIC, "Target", "last", "LTarget;", false),
        new Handle(H_INVOKEVIRTUAL, "Target", "twice", "()J", false),
        new Handle(H_INVOKESTATIC, "java/util/Objects", "isNull", "(Ljava/lang/Object;)Z", false),
        new Handle(H_NEWINVOKESPECIAL, "Target", "<init>", "([Ljava/lang/Object;)V", false),
        new Handle(H_INVOKEINTERFACE, "java/util/function/IntSupplier", "getAsInt", "()I", true),
      };
      ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      writer.visit(V11, ACC_PUBLIC, "Constants", null, "java/lang/Object", null);
      MethodVisitor main = writer.visitMethod(ACC_PUBLIC | ACC_STATIC, "main", "([Ljava/lang/String;)V", null, null);
      for (Object constant : constants) {
        main.visitLdcInsn(constant);
        main.visitMethodInsn(INVOKESTATIC, "Target", "show", "(Ljava/lang/Object;)V", false);
      }
      main.visitInsn(RETURN);
      main.visitMaxs(0, 0);
      java.nio.file.Files.write(java.nio.file.Path.of(args[0], "Constants.class"), writer.toByteArray());
    }
  }`;

const TARGET = `
  public class Target implements java.util.function.IntSupplier {
    static Target last;
    int size;
    Target(Object... items) { size = items.length; }
    long twice() { return 2L * size; }
    public int getAsInt() { return -size; }
    public String toString() { return "Target " + size; }
    static void show(Object constant) throws Throwable {
      System.out.println(constant);
      if (!(constant instanceof java.lang.invoke.MethodHandle handle)) return;
      System.out.println(handle.type().parameterCount() == 0 ? handle.invoke() : handle.invoke(new Target(1, 2, 3)));
    }
  }`;

asm.test("constants of each kind give what they give on java", async () => {
  const classes = await compileJava({ "Generator.java": GENERATOR, "Target.java": TARGET }, ["-cp", asm.path]);
  await succeed(java(["-cp", [classes, asm.path].join(delimiter), "Generator", classes]));
  for (const build of [axtBuild, defaultBuild]) await expectSameAsJava({ main: "Constants", inputs: [classes] }, build);
});
