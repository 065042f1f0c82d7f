<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
  "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's job. These rules are about what it cannot see. -->
<module name="Checker">
  <property name="fileExtensions" value="java" />
  <module name="FileLength">
    <property name="max" value="450" />
  </module>
  <module name="TreeWalker">
    <module name="AvoidStarImport" />
    <module name="UnusedImports" />
    <module name="UnusedLocalVariable" />
    <module name="NeedBraces">
      <property name="allowSingleLineStatement" value="true" />
    </module>
    <module name="EmptyCatchBlock" />
    <module name="EmptyStatement" />
    <module name="EqualsHashCode" />
    <module name="FallThrough" />
    <module name="OneTopLevelClass" />
    <module name="SimplifyBooleanExpression" />
    <module name="SimplifyBooleanReturn" />
    <module name="StringLiteralEquality" />
    <module name="ModifierOrder" />
    <module name="TypeName" />
    <module name="MethodName" />
    <module name="ConstantName" />
    <module name="TodoComment">
      <property name="format" value="TODO|FIXME" />
    </module>
    <module name="MethodLength">
      <property name="max" value="80" />
    </module>
  </module>
</module>
