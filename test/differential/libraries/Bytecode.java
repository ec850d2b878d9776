import java.io.PrintWriter;
import java.util.Arrays;
import org.objectweb.asm.*;
import org.objectweb.asm.commons.*;
import org.objectweb.asm.tree.*;
import org.objectweb.asm.tree.analysis.*;
import org.objectweb.asm.util.TraceClassVisitor;

/** ASM writes a class, renames it, reads it back, analyses it and prints it. */
public class Bytecode implements Opcodes {
    static byte[] write() {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        writer.visit(V11, ACC_PUBLIC, "demo/Sum", null, "java/lang/Object", null);
        writer.visitField(ACC_STATIC | ACC_FINAL, "RATE", "D", null, 0.125).visitEnd();
        var code = new GeneratorAdapter(ACC_STATIC, Method.getMethod("long upTo (int)"), null, null, writer);
        int total = code.newLocal(Type.LONG_TYPE);
        code.push(1L << 40);
        code.storeLocal(total);
        Label loop = code.mark();
        code.loadLocal(total);
        code.loadArg(0);
        code.cast(Type.INT_TYPE, Type.LONG_TYPE);
        code.math(GeneratorAdapter.ADD, Type.LONG_TYPE);
        code.storeLocal(total);
        code.visitIincInsn(0, -1);
        code.loadArg(0);
        code.ifZCmp(GeneratorAdapter.GT, loop);
        code.loadLocal(total);
        code.returnValue();
        code.endMethod();
        return writer.toByteArray();
    }

    public static void main(String[] args) throws Exception {
        byte[] bytes = write();
        System.out.println(bytes.length + " " + Arrays.hashCode(bytes));
        ClassNode node = new ClassNode();
        new ClassReader(bytes).accept(new ClassRemapper(node, new SimpleRemapper("demo/Sum", "demo/Total")), 0);
        System.out.println(Arrays.toString(new Analyzer<>(new BasicVerifier()).analyze(node.name, node.methods.get(0))));
        node.accept(new TraceClassVisitor(new PrintWriter(System.out)));
    }
}
