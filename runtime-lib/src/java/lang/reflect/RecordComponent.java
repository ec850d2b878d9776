package java.lang.reflect;

import isaforge.reflect.AnnotatedTypes;
import isaforge.reflect.Members;
import isaforge.runtime.AnnotationValue;
import sun.reflect.annotation.TypeAnnotation.TypeAnnotationTarget;

/** A component is described by its field. */
public final class RecordComponent extends AccessibleObject {
    public RecordComponent(isaforge.runtime.Member field) {
        super(field);
    }

    public Class<?> getDeclaringRecord() {
        return member.owner;
    }

    public String getName() {
        return member.name;
    }

    public Class<?> getType() {
        return linked(member.type);
    }

    public String getGenericSignature() {
        return member.signature;
    }

    public Type getGenericType() {
        return new Field(member).getGenericType();
    }

    public AnnotatedType getAnnotatedType() {
        return AnnotatedTypes.of(this, getGenericType(), TypeAnnotationTarget.FIELD);
    }

    @Override
    AnnotationValue[] annotations() {
        return member.componentAnnotations;
    }

    public Method getAccessor() {
        return new Method(Members.accessorOf(member));
    }

    @Override
    public String toString() {
        return getType().getTypeName() + " " + member.name;
    }
}
