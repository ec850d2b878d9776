import org.objectweb.asm.*;
import org.objectweb.asm.commons.*;
import org.objectweb.asm.tree.*;
import org.objectweb.asm.tree.analysis.*;

/** ASM writes a class, reads it back under another name, verifies it and writes it again. */
public class Bytecode implements Opcodes {
    static void writeMethod(ClassWriter writer, String name) {
        var code = new GeneratorAdapter(ACC_STATIC, Method.getMethod("long " + name + " (int)"), null, null, writer);
        int total = code.newLocal(Type.LONG_TYPE);
        code.push((long) Work.random(1000));
        code.storeLocal(total);
        for (int left = 1 + Work.random(8); left > 0; left--) {
            Label loop = code.mark();
            code.loadLocal(total);
            code.push(Work.word());
            code.invokeStatic(Type.getObjectType("demo/Sums"), Method.getMethod("long " + Work.word() + " (String)"));
            code.math(GeneratorAdapter.ADD, Type.LONG_TYPE);
            code.storeLocal(total);
            code.visitIincInsn(0, -1);
            code.loadArg(0);
            code.ifZCmp(GeneratorAdapter.GT, loop);
        }
        code.loadLocal(total);
        code.returnValue();
        code.endMethod();
    }

    public static void main(String[] args) throws Exception {
        Work.repeat(args, () -> {
            ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
            writer.visit(V11, ACC_PUBLIC, "demo/Sums", null, "java/lang/Object", null);
            for (int index = 0; index < 20; index++) writeMethod(writer, "sum" + index);

            ClassNode node = new ClassNode();
            var renamer = new ClassRemapper(node, new SimpleRemapper("demo/Sums", "demo/Totals"));
            new ClassReader(writer.toByteArray()).accept(renamer, ClassReader.EXPAND_FRAMES);
            for (MethodNode method : node.methods) {
                Work.check(new Analyzer<>(new BasicVerifier()).analyze(node.name, method).length);
            }
            ClassWriter copy = new ClassWriter(ClassWriter.COMPUTE_MAXS);
            node.accept(copy);
            Work.check(copy.toByteArray());
        });
    }
}
